// The one source of decoding messages. The parser and the stream scanner both report these.
import { type DecodeErrorCode, JSONDecodeError } from '../core/errors.js';
import { depthMessage } from '../core/options.js';
import { shorten } from '../core/paths.js';

/** A decoding error whose position is not known yet. */
export type Fault = readonly [msg: string, code: DecodeErrorCode];

export const EXPECTING_VALUE: Fault = ['Expecting value', 'syntax'];
export const EXPECTING_KEY: Fault = ['Expecting property name enclosed in double quotes', 'syntax'];
export const EXPECTING_COLON: Fault = ["Expecting ':' delimiter", 'syntax'];
export const EXPECTING_COMMA: Fault = ["Expecting ',' delimiter", 'syntax'];
export const ARRAY_TRAILING_COMMA: Fault = ['Illegal trailing comma before end of array', 'syntax'];
export const OBJECT_TRAILING_COMMA: Fault = ['Illegal trailing comma before end of object', 'syntax'];
export const EXTRA_DATA: Fault = ['Extra data', 'extra-data'];
export const UNTERMINATED_STRING: Fault = ['Unterminated string starting at', 'truncated'];
export const UNTERMINATED_COMMENT: Fault = ['Unterminated comment starting at', 'truncated'];
export const CONTROL_CHARACTER: Fault = ['Invalid control character at', 'syntax'];
export const INVALID_ESCAPE: Fault = ['Invalid \\escape', 'syntax'];
export const INVALID_UNICODE_ESCAPE: Fault = ['Invalid \\uXXXX escape', 'syntax'];
/** RFC 7464, section 2.4. */
export const CUT_NUMBER: Fault = ['No newline shows that the record is whole after the number at', 'truncated'];
export const NON_FINITE: Fault = ['NaN and Infinity are not allowed when allowNan is false', 'non-finite'];

/** The same message, for input that would have been fine had it gone on. */
export const cutOff = ([msg]: Fault): Fault => [msg, 'truncated'];

export const tooDeep = (maxDepth: number): Fault => [depthMessage(maxDepth), 'max-depth'];

export const tooManyDigits = (digits: number, limit: number): Fault => [
  `Exceeds the limit (${limit} digits) for integer string conversion: value has ${digits} digits; use maxIntDigits to increase the limit`,
  'max-int-digits',
];

export const tooManyBytes = (maxBytes: number): Fault => [
  `The text is larger than maxBytes (${maxBytes})`,
  'max-bytes',
];

export const tooLarge = (what: string): Fault => [`${what} is larger than JavaScript can hold`, 'too-large'];

export const duplicateKey = (key: string): Fault => [
  `Repeated key ${JSON.stringify(shorten(key))} is not allowed when duplicateKeys is 'error'`,
  'duplicate-key',
];

export const illFormed = (encoding: string, offset: number): Fault => [
  `Invalid ${encoding} at byte ${offset}; set the encoding option if the input is in another one`,
  'encoding',
];

/** The error for a fault of the input as a whole. */
export const inputError = ([msg, code]: Fault, hint?: string): JSONDecodeError =>
  new JSONDecodeError(msg, '', 0, { code, hint });

/** The values that are spelled with letters. */
export const KEYWORDS = ['true', 'false', 'null', 'NaN', 'Infinity', '-Infinity'];
/** The first three are in RFC 8259. */
export const STANDARD_KEYWORDS = 3;
export const LONGEST_KEYWORD = 9;

/** The fault for text that starts no value. `rest` is its next `LONGEST_KEYWORD` characters, or all that is left. */
export const notAKeyword = (rest: string): Fault =>
  KEYWORDS.some((keyword) => keyword.startsWith(rest)) ? cutOff(EXPECTING_VALUE) : EXPECTING_VALUE;
