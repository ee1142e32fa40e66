// `pyjson set PATH VALUE FILE`
import { JSONDecodeError } from '../../core/errors.js';
import { RawNumber } from '../../core/numbers.js';
import { shorten } from '../../core/paths.js';
import { parseText } from '../../decode/engine.js';
import { decodeSettings } from '../../decode/options.js';
import { setAll } from '../../edit/by-path.js';
import type { Change } from '../../edit/edit.js';
import { UsageError } from '../flags.js';
import { watchEdit } from '../heap.js';
import { READING_FLAGS } from '../input/flags.js';
import { parsePathArgument } from '../path-argument.js';
import { shellWord } from '../shell.js';
import type { Verb } from '../verb.js';
import { applyChange, asJqCall, checkOperands, FILE_HELP, type Options, WIDTH } from './apply.js';

const asWritten = (text: string): RawNumber => new RawNumber(text);

/** The cause is nearly always that the shell took the quotes. */
function explain(text: string, { message, code }: JSONDecodeError): string {
  if (code === 'non-finite' && /^\s*(?:[[{]|(?:NaN|-?Infinity)\s*$)/.test(text))
    return `${shorten(text)}\nhint: set writes no NaN or Infinity, since JSON has neither. Use null, or a string.`;
  if (/^\s*[[{"]/.test(text)) {
    const hint = `Keys and strings need double quotes, inside the shell's own, as in '{"a": ["b", 1]}'`;
    return code === 'syntax' || code === 'truncated' ? `${message}\nhint: ${hint}` : message;
  }
  const keywords = /^(?:true|false|null|none)$/i.test(text) ? 'Write true, false or null in lower case. ' : '';
  const hint = `${keywords}A string needs double quotes, inside the shell's own: ${shellWord(JSON.stringify(text))}`;
  return `${shorten(text) || 'it is empty'}\nhint: ${hint}`;
}

/** Reads VALUE so that its numbers keep their spelling and its objects their order. @throws UsageError */
function parseValue(text: string, { decode }: Options): Change<unknown> {
  const settings = decodeSettings({
    maxDepth: decode.maxDepth,
    exact: true,
    allowNan: false,
    parseInt: asWritten,
    parseFloat: asWritten,
  });
  try {
    return parseText(text, settings) as Change<unknown>;
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    throw new UsageError(`VALUE is not JSON: ${explain(text, error)}`);
  }
}

export const SET: Verb<Options> = {
  syntax: {
    usage: 'usage: pyjson set [options] PATH VALUE FILE',
    intro: `Sets what PATH selects to VALUE, which is JSON, and creates missing parent objects.
PATH is spelled as for pyjson query.

${FILE_HELP}`,
    sections: [['options', [WIDTH, ...READING_FLAGS]]],
    exclusive: [],
    operands: /^-[\dI]/,
    outro: `examples:
  pyjson set .compilerOptions.strict true tsconfig.json
  pyjson set .version '"2.0.0"' package.json`,
  },
  defaults: () => ({ decode: {} }),
  asJq: (args, operands) => asJqCall(`(${operands[0]}) = ${operands[1]}`, args, operands),
  run(options, operands) {
    checkOperands(operands, ['PATH', 'VALUE', 'FILE']);
    const [path, text, file] = operands;
    const query = parsePathArgument(path);
    const value = parseValue(text, options);
    const set = (root: unknown): void => setAll(root, query, value, path, watchEdit);
    return applyChange(file, query.length === 0 ? value : set, options);
  },
};
