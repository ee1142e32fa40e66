// jq's plain spellings of a path, such as `.rows[].my-key`, rewritten as RFC 9535.
import { formatKey } from '../core/paths.js';

export const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/s.source;
/** A name without quotes. It may have hyphens, and start as `@timestamp` and `$ref` do. */
export const BARE_NAME = /[@$]?[\w\x80-\uffff][\w\x80-\uffff-]*/.source;

const STEP = new RegExp(`(\\.\\.?)(?:(${BARE_NAME})|(${STRING})|(\\*))|(\\.\\.|\\.?)\\[`, 'sy');
const SLICE = /^\[[\s\d-]*:[\s\d-]*\]$/;

/** Where the next of `stops` is, from `from` on, outside strings and brackets. It is -1 if there is none. */
export function findOutside(text: string, stops: string, from = 0): number {
  const token = new RegExp(`${STRING}|.`, 'gs');
  token.lastIndex = from;
  let depth = 0;
  for (const { 0: part, index } of text.matchAll(token)) {
    if (part.length > 1) continue;
    if (depth === 0 && stops.includes(part)) return index;
    depth += '([{'.includes(part) ? 1 : ')]}'.includes(part) ? -1 : 0;
  }
  return -1;
}

/** The parts of `text` between the `separator`s that are outside strings and brackets. */
export function splitOutside(text: string, separator: string): string[] {
  const parts: string[] = [];
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = findOutside(text, separator, start);
    parts.push(text.slice(start, end < 0 ? undefined : end).trim());
  }
  return parts;
}

/** The segments that a path in jq's spelling stands for, without the `$`. Undefined if it is more than a path. */
export function segmentsOf(path: string): string | undefined {
  let segments = '';
  for (let at = /^\.\??$/.test(path) ? path.length : 0; at < path.length; ) {
    STEP.lastIndex = at;
    const [step, dots = '', name, quoted, star, dotsBeforeBracket] = STEP.exec(path) ?? [];
    if (!step) return undefined;
    at += step.length;
    let segment = star ? '.*' : name ? formatKey(name) : `[${quoted}]`;
    if (dotsBeforeBracket !== undefined) {
      const end = findOutside(path, ']', at);
      if (end < 0) return undefined;
      const bracket = path.slice(at - 1, end + 1);
      segment = /^\[\s*\]$/.test(bracket) ? '[*]' : bracket;
      at = end + 1;
      // jq's slice is one array, and ours its elements. They agree only where `[]` follows.
      if (SLICE.test(bracket) && !path.startsWith('[]', at)) return undefined;
      if (SLICE.test(bracket)) at += 2;
    }
    segments += (dotsBeforeBracket ?? dots) === '..' ? `..${segment.replace(/^\./, '')}` : segment;
    // jq's `?` hides the error of a step that does not apply. Here there is none.
    if (path[at] === '?') at++;
  }
  return segments;
}
