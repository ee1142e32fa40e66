import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { errorAt, excerptOf } from '../../stream/diagnostics.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import { tryPush } from '../../stream/split/splitter.js';
import { isLineEnd } from './backlog.js';

const SKIP = 'To skip such lines, add --skip-invalid.';
const CUT_LINE = 'The line ends in the middle of a value.';

/**
 * A line of JSON Lines that is cut off reads as the start of a longer document, so its error shows a line or two later.
 * Where that seems to have happened to the document that starts `text`, this gives the error of the line itself.
 * `scanner` is a new one, at the place of `text`.
 */
function blameCutLine(error: JSONDecodeError, text: Uint8Array, scanner: Scanner): JSONDecodeError {
  const linesLater = error.lineno - scanner.origin.lineno;
  const end = text.findIndex(isLineEnd);
  if (linesLater < 1 || linesLater > 2 || error.colno > 1 || end < 2) return error;
  const next = text.subarray(end).find((byte) => !isLineEnd(byte));
  if (next !== undefined && next !== Char.OpenBrace && next !== Char.OpenBracket) return error;
  const own = tryPush(scanner, text.subarray(0, end), true)?.error;
  if (!(own instanceof JSONDecodeError)) return error;
  const place = scanner.chunk.placeAt(end);
  return errorAt([own.msg, own.code], { ...excerptOf(own), place }, own.path, CUT_LINE);
}

/** The error for the document that starts `text`. If it seems to be one bad line, the hint says how to skip that. */
export function asLineError(error: JSONDecodeError, text: Uint8Array, scanner: Scanner): JSONDecodeError {
  const { lineno } = scanner.origin;
  const blamed = blameCutLine(error, text, scanner);
  if (blamed.lineno > lineno || (blamed.code !== 'syntax' && blamed.code !== 'truncated')) return blamed;
  return Object.assign(blamed, {
    hint: blamed.hint?.includes('|') ? blamed.hint : `${blamed.hint ?? ''} ${SKIP}`.trim(),
  });
}
