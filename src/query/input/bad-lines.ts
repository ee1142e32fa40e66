// Tells which line of a sequence of documents is at fault, for its error.
import { Char } from '../../core/chars.js';
import { JSONDecodeError, relocate } from '../../core/errors.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import { tryPush } from '../../stream/split/splitter.js';
import { isLineEnd } from './backlog.js';

const CUT_LINE = 'The line ends in the middle of a value.';

const lineErrors = new WeakSet<JSONDecodeError>();

/** Whether the error seems to be that of one invalid line, which could be skipped. */
export const isLineError = (error: JSONDecodeError): boolean => lineErrors.has(error);

/**
 * A line of JSON Lines that is cut off reads as the start of a longer document, so its error shows a line or two later.
 * Where that seems to have happened to the document that starts `text`, this gives the error of the line itself.
 */
function blameCutLine(error: JSONDecodeError, text: Uint8Array, scanner: Scanner): JSONDecodeError {
  const linesLater = error.lineno - scanner.origin.lineno;
  const end = text.findIndex(isLineEnd);
  if (linesLater < 1 || linesLater > 2 || error.colno > 1 || end < 2) return error;
  const next = text.subarray(end).find((byte) => !isLineEnd(byte));
  if (next !== undefined && next !== Char.OpenBrace && next !== Char.OpenBracket) return error;
  const own = tryPush(scanner, text.subarray(0, end), true)?.error;
  return own instanceof JSONDecodeError ? relocate(own, { place: scanner.chunk.placeAt(end), hint: CUT_LINE }) : error;
}

/** The error for the document that starts `text`. `scanner` is a new one, at the place of `text`. */
export function blameLine(error: JSONDecodeError, text: Uint8Array, scanner: Scanner): JSONDecodeError {
  const { lineno } = scanner.origin;
  const blamed = blameCutLine(error, text, scanner);
  if (blamed.lineno === lineno && (blamed.code === 'syntax' || blamed.code === 'truncated')) lineErrors.add(blamed);
  return blamed;
}
