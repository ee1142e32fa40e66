// Guides someone who has called the formatter as if it were jq, or has mistyped a verb.
import { didYouMean } from '../core/suggest.js';
import { exists } from './files.js';
import { shellWords } from './shell.js';

/** It starts as a path does, and not as the name of a file in another folder, or a hidden one, does. */
const LOOKS_LIKE_PATH = /^(?:\$(?:$|[.[])|\.(?![./\\])(?![^[|]*(?:\/|\.json[cl]?$)))/;

/** It is a bare word, or has more than a path does, and is no JSON text. */
const LOOKS_LIKE_PROGRAM = /^[a-z_]+$|^(?!\$|\s*\{\s*"|\s*\[\s*[^.a-z]).*[|({,=+<>]/s;

/** For a call that the formatter refuses, or whose input is missing. */
export async function hintForCall(args: string[], verbs: readonly string[]): Promise<string | undefined> {
  const first = args.find((arg) => !arg.startsWith('-'));
  if (first === undefined || (first !== '.' && exists(first)) || args.includes('--select')) return undefined;
  const jq = LOOKS_LIKE_PROGRAM.test(first) ? (await import('./jq-hint.js')).hintForProgram(args) : '';
  if (jq) return `no such file: '${first}'${jq}`;
  if (LOOKS_LIKE_PATH.test(first)) {
    const cause = first === '.' ? "'.' is a directory, not a file" : `no such file: '${first}'`;
    return `${cause}\nhint: To print the values at a path, run: pyjson query ${shellWords(args)}`;
  }
  const suggestion = first === args[0] && args.length > 1 ? didYouMean(first, verbs) : '';
  return suggestion ? `no such file or verb: '${first}'${suggestion}` : undefined;
}
