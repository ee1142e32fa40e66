export { JqError, type JqErrorCode } from './errors.js';
export { type JqOptions, type JqProgram, jq } from './library.js';
