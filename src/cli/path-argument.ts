// The PATH of a verb: RFC 9535, or one of jq's plain spellings.
import { parsePath } from '../jsonpath/parser.js';
import type { Query } from '../jsonpath/query.js';
import { findOutside, segmentsOf } from '../jsonpath/spellings.js';
import { UsageError } from './flags.js';
import { hintForProgram, shellWord } from './path/jq-hints.js';

function parseOrExplain(path: string): Query | string {
  try {
    return parsePath(path);
  } catch (error) {
    return (error as TypeError).message;
  }
}

/** @throws UsageError, with a hint on a line of its own. */
export function parsePathArgument(text: string): Query {
  const path = text.trim();
  const standard = path.startsWith('$') ? parseOrExplain(path) : undefined;
  if (typeof standard === 'object') return standard;
  const segments = /^[$.]/.test(path) ? segmentsOf(path.replace(/^\$/, '')) : undefined;
  const respelled = segments === undefined ? undefined : parseOrExplain(`$${segments}`);
  if (typeof respelled === 'object') return respelled;

  const reason = standard ?? respelled;
  if (reason && findOutside(path, '|') < 0) throw new UsageError(reason);
  const dotted = `.${path}`;
  const lacksDot = /^[\w[]/.test(path) && !/^(?:keys|length)$/.test(path) && segmentsOf(dotted) !== undefined;
  const hint =
    lacksDot && typeof parseOrExplain(`$${segmentsOf(dotted)}`) === 'object'
      ? `A path starts with a dot, as in ${shellWord(dotted)}, or with $.`
      : hintForProgram(path.replace(/^\$\.?/, '.'));
  throw new UsageError(`${shellWord(text)} is not a path\nhint: ${hint}`);
}
