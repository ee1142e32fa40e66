// What a program says on standard error, in jq's words, and the exit status that follows from it.
import { printable } from '../../core/errors.js';
import { type JqStyle, styled } from '../../jq/pipeline/output.js';
import type { Effects } from '../../jq/pipeline/program.js';
import { toJson, toText } from '../../jq/values/to-json.js';
import type { Value } from '../../jq/values/value.js';
import type { Tally } from '../../query/tally.js';
import { STDERR } from '../files.js';
import { watchProgram } from '../heap.js';
import { writeBlocking } from '../output/stdout.js';
import type { Progress } from '../progress.js';

export const enum JqExit {
  Success = 0,
  False = 1,
  Usage = 2,
  Compile = 3,
  NoResult = 4,
  Failed = 5,
}

export class Messages implements Effects {
  readonly tick = watchProgram;
  /** How many records the program has failed on. */
  failures = 0;
  lacksFile = false;
  private haltStatus: number | undefined;

  constructor(
    private readonly style: JqStyle,
    private readonly progress: Progress,
  ) {}

  private write(text: string): void {
    this.progress.clear();
    try {
      writeBlocking(STDERR, Buffer.from(text));
    } catch {
      // Nobody may be listening, and that is no reason to stop.
    }
  }

  /** The message may quote the input. */
  say(message: string): void {
    this.write(`${message.replace(/[^\n\t]+/g, printable)}\n`);
  }

  fail(error: Value, source: string | undefined, lineno: number | undefined): void {
    this.failures++;
    const place = source === undefined ? '<unknown>' : lineno === undefined ? source : `${source}:${lineno}`;
    this.say(`jq: error (at ${place})${typeof error === 'string' ? '' : ' (not a string)'}: ${toText(error)}`);
  }

  halt(status: number, message: Value | undefined): void {
    this.haltStatus = status & 0xff;
    if (message !== undefined && message !== null)
      this.write(typeof message === 'string' ? message : `${toJson(message)}\n`);
  }

  readonly debug = (value: Value): void =>
    this.write(`${styled(['DEBUG:', value], { ...this.style, indent: undefined })}\n`);

  readonly stderr = (value: Value): void => this.write(toText(value));

  /** Whether the output is all that the program should have given. */
  get isComplete(): boolean {
    return this.failures === 0 && !this.lacksFile && !this.haltStatus;
  }

  /** `testsResult` is `--exit-status`. */
  status({ last }: Tally, testsResult: boolean): number {
    if (this.lacksFile) return JqExit.Usage;
    if (this.haltStatus !== undefined) return this.haltStatus;
    if (last.hasFailed) return JqExit.Failed;
    if (!testsResult || last.isTrue) return JqExit.Success;
    return last.isTrue === undefined ? JqExit.NoResult : JqExit.False;
  }
}
