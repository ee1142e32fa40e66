export { type LiteralEvalOptions, literalEval, type PythonValue } from './literal-eval.js';
export { type ReprOptions, repr } from './repr.js';
