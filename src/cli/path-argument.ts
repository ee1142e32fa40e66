// The PATH of a verb or of `--select`: RFC 9535, or one of jq's plain spellings.
import { parsePath } from '../jsonpath/parser.js';
import type { Query } from '../jsonpath/query.js';
import { findOutside, segmentsOf } from '../jsonpath/spellings.js';
import { NotAPath, UsageError } from './flags.js';
import { shellWord } from './shell.js';

/** The message of the error in a JSONPath, if it has one. */
function mistakeIn(path: string): string | undefined {
  try {
    return void parsePath(path);
  } catch (error) {
    return (error as TypeError).message;
  }
}

function respelled(path: string): string | undefined {
  const segments = /^[$.]/.test(path) ? segmentsOf(path.replace(/^\$/, '')) : undefined;
  return segments === undefined ? undefined : `$${segments}`;
}

/** The path in the syntax of RFC 9535. @throws UsageError, with a hint on a line of its own. */
export function standardPath(text: string): string {
  const path = text.trim();
  const spellings = [path.startsWith('$') ? path : undefined, respelled(path)].filter((one) => one !== undefined);
  const valid = spellings.find((spelling) => !mistakeIn(spelling));
  if (valid) return valid;
  if (path.startsWith('$') && findOutside(path, '|') < 0) throw new UsageError(mistakeIn(path));
  const dotted = /^[\w[]/.test(path) && !/^(?:keys|length)$/.test(path) ? respelled(`.${path}`) : undefined;
  const notAPath = `${shellWord(text)} is not a path`;
  if (!dotted || mistakeIn(dotted))
    throw new NotAPath(spellings.length > 0 && !path.includes('|') ? (mistakeIn(spellings[0]) as string) : notAPath);
  throw new UsageError(`${notAPath}\nhint: A path starts with a dot, as in ${shellWord(`.${path}`)}, or with $.`);
}

export const parsePathArgument = (text: string): Query => parsePath(standardPath(text));
