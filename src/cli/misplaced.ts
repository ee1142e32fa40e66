// Guides someone who has called the formatter as if it were jq, or has mistyped a verb.
import { didYouMean } from '../core/suggest.js';
import { exists } from './files.js';
import { shellWords } from './shell.js';

/** It starts as a path does, and not as the name of a file in another folder, or a hidden one, does. */
const LOOKS_LIKE_PATH = /^(?:\$(?:$|[.[])|\.(?![./\\])(?![^[|]*(?:\/|\.json[cl]?$)))/;

/** For a call that the formatter refuses, or whose input is missing. */
export function hintForCall(args: readonly string[], verbs: readonly string[]): string | undefined {
  const first = args.find((arg) => !arg.startsWith('-'));
  if (first === undefined || (first !== '.' && exists(first)) || args.includes('--select')) return undefined;
  if (LOOKS_LIKE_PATH.test(first)) {
    const cause = first === '.' ? "'.' is a directory, not a file" : `no such file: '${first}'`;
    return `${cause}\nhint: To print the values at a path, run: pyjson query ${shellWords(args)}`;
  }
  const suggestion = first === args[0] && args.length > 1 ? didYouMean(first, verbs) : '';
  return suggestion ? `no such file or verb: '${first}'${suggestion}` : undefined;
}
