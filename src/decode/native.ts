// The decoder's main fast path: `JSON.parse`, which no parser in JavaScript can match. It accepts only what
// CPython accepts, and differs in two ways: it rounds integers, and it has no limits. One walk of the result
// shows whether either can matter, for a tenth of the cost of reading the text again.
import { codeAt, isDigit } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { DEFAULT_MAX_DEPTH } from '../core/options.js';
import { forgetLastMatch } from '../core/strings.js';
import { isPrototypePolluted, type Members } from '../core/values.js';
import { isSuspect, restoreIntegers, type Suspect } from './native-integers.js';
import { hasLongDigitRun, isShallow, startsTooDeep } from './native-limits.js';
import type { DecodeSettings } from './options.js';

export function nativeParseApplies(settings: DecodeSettings): boolean {
  return fastPaths.enabled && !settings.hasHooks && !settings.exact && !settings.uniqueKeys;
}

interface Survey {
  containers: number;
  members: number;
  /** Whether a suspect is in an object whose integer-like keys the engine may have moved. */
  isReordered: boolean;
  depth: number;
  readonly suspects: Suspect[];
}

function visit(parent: object, depth: number, survey: Survey): void {
  survey.containers++;
  if (depth > survey.depth) survey.depth = depth;
  // Deeper nesting is left to the general engine, which does not recurse.
  if (depth > DEFAULT_MAX_DEPTH) return;
  if (Array.isArray(parent)) {
    for (let i = 0; i < parent.length; i++) {
      // `at`, because an indexed read here makes V8 box every element of an array of doubles.
      const child = parent.at(i);
      if (typeof child === 'number') {
        if (isSuspect(child)) survey.suspects.push([parent, i, child]);
      } else if (typeof child === 'object' && child !== null) visit(child, depth + 1, survey);
    }
    return;
  }
  const earlier = survey.suspects.length;
  let members = 0;
  // This allocates nothing. Garbage would be costly now, since each collection copies the whole new value.
  for (const key in parent) {
    const child = (parent as Members)[key];
    members++;
    if (typeof child === 'number') {
      if (isSuspect(child)) survey.suspects.push([parent, key, child]);
    } else if (typeof child === 'object' && child !== null) visit(child, depth + 1, survey);
  }
  survey.members += members;
  if (survey.suspects.length > earlier && isDigit(codeAt(Object.keys(parent)[0], 0))) survey.isReordered = true;
}

/** The value of `text`, or undefined to decline. */
export function nativeParse(text: string, { maxDepth, maxIntDigits }: DecodeSettings): unknown {
  if (isPrototypePolluted() || startsTooDeep(text, maxDepth)) return undefined;
  let root: unknown[];
  try {
    root = [JSON.parse(text)];
  } catch {
    // NaN, a raw control character, or a real fault: the general engine knows which.
    return undefined;
  }
  const survey: Survey = { containers: -1, members: 0, isReordered: false, depth: 0, suspects: [] };
  visit(root, 0, survey);
  const { containers, members, depth, suspects } = survey;
  if (depth > DEFAULT_MAX_DEPTH || !isShallow(text, maxDepth, containers - depth)) return undefined;
  if (hasLongDigitRun(text, maxIntDigits)) return undefined;
  if (suspects.length === 0) return root[0];
  const isRestored = restoreIntegers(text, suspects, survey.isReordered ? NaN : members);
  forgetLastMatch();
  return isRestored ? root[0] : undefined;
}
