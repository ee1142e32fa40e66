// The errors and hints for a model's reply. The hints of `loads` assume a file that its author can edit.
import { excerptOf, JSONDecodeError } from '../core/errors.js';
import type { Place } from '../core/place.js';
import {
  ARRAY_TRAILING_COMMA,
  CONTROL_CHARACTER,
  EXPECTING_COMMA,
  EXPECTING_KEY,
  EXTRA_DATA,
  INVALID_ESCAPE,
  INVALID_UNICODE_ESCAPE,
  OBJECT_TRAILING_COMMA,
} from '../decode/faults.js';

export const CUT_HINT = 'The reply is cut off. Allow the model more tokens.';

export const noJson = (doc: string): JSONDecodeError =>
  new JSONDecodeError('No JSON object or array in the text', doc, 0);

/** `what` starts at `pos`, and the reply ends inside it. A stream has no `doc`, and gives the `place`. */
export const unterminated = (what: string, doc: string, pos: number, place?: Place): JSONDecodeError =>
  new JSONDecodeError(`Unterminated ${what} at`, doc, pos, { code: 'truncated', hint: CUT_HINT, place });

function causeOf(msg: string, doc: string, pos: number): string {
  const after = doc.slice(pos, pos + 6);
  if (msg === INVALID_ESCAPE[0] || msg === INVALID_UNICODE_ESCAPE[0])
    return 'A backslash in a string must be doubled. ';
  if (/^['‘’“”]/.test(after)) return 'JSON has only straight double quotes. ';
  if (/^(?:True|False|None)\b/.test(after)) return 'True, False and None are Python, not JSON. ';
  if (msg === EXPECTING_KEY[0] && /^\w/.test(after)) return 'This key has no quotes. ';
  const followsString = /"[\s\]}]*$/.test(doc.slice(Math.max(0, pos - 8), pos));
  if (followsString && (msg === EXPECTING_COMMA[0] || (msg === EXTRA_DATA[0] && !/^[,[{]/.test(after))))
    return 'A quote inside a string needs a backslash, or a comma is missing. ';
  return msg === EXTRA_DATA[0] ? 'The value is closed before its end, or a second one follows. ' : '';
}

/** The hint for a mistake in an answer. `mayRepair` says whether the `repair` option would be given that answer. */
export function hintForMistake(error: JSONDecodeError, mayRepair: boolean): string | undefined {
  const { msg, hint } = error;
  const { text: doc, index: pos } = excerptOf(error);
  const hasOption = [ARRAY_TRAILING_COMMA, OBJECT_TRAILING_COMMA, CONTROL_CHARACTER].some(([known]) => msg === known);
  if (hint && (hasOption || /^\/[/*]/.test(doc.slice(pos, pos + 2))) && /jsonc|strict/.test(hint)) return hint;
  // No tool can tell which bracket is the one too many.
  const isClosedEarly = msg === EXTRA_DATA[0] && doc[pos] === ',';
  const repair = mayRepair && !isClosedEarly ? ', or try the repair option with a function such as jsonrepair' : '';
  return `${causeOf(msg, doc, pos)}Ask the model again${repair}.`;
}
