import type { ValidationIssue } from '../core/errors.js';
import type { StandardSchema } from '../core/standard-schema.js';
import { readInput } from '../decode/input.js';
import { decodeSettings } from '../decode/options.js';
import { encodeSettings } from '../encode/options.js';
import { Input } from '../io/sources.js';
import { type Steps, wait } from '../io/steps.js';
import { openSink, withSink } from '../io/targets.js';
import { Transcoder } from '../io/transcoder.js';
import type { Piece } from '../stream/utf8.js';
import type { Command } from './arguments.js';
import { type Check, formatting, type Reading, syntaxCheck } from './passes.js';
import { Progress } from './progress.js';
import type { PythonInput } from './python-input.js';
import { isTerminal, openStdout, wantsColour } from './stdout.js';

/** An input up to this size is checked whole before anything is written. */
const SMALL_BYTES = 64 * 2 ** 20;
const HOLD_BYTES = 16 * 2 ** 20;

/** The issues have been printed, and there is nothing to add. */
export class SchemaFailure extends Error {}

export const displayName = (file: string): string => (file === '-' ? '<stdin>' : file);

/** The command's work on one input. What it loads on demand keeps the common start quick. */
export class Job {
  private readonly command: Command;
  private readonly file: string;
  private readonly schema: StandardSchema | undefined;
  private readonly signal: AbortSignal | undefined;
  private readonly reading: Reading;
  private readonly progress: Progress;
  private python: PythonInput | undefined;
  private isPrinting = false;
  private issueCount = 0;
  /** Issues in Python text, which are placed together at the end. */
  private readonly unplaced: ValidationIssue[] = [];

  constructor(command: Command, file: string, schema: StandardSchema | undefined, signal?: AbortSignal) {
    this.command = command;
    this.file = file;
    this.schema = schema;
    this.signal = signal;
    this.reading = { settings: decodeSettings(command.decode), isLines: command.isLines, select: command.select };
    // A bar would garble what is being typed or printed on the same terminal.
    this.progress = new Progress(() => !(file === '-' && process.stdin.isTTY) && !(this.isPrinting && isTerminal()));
  }

  /** Checks the input and, given an `outfile`, writes it there. */
  *run(outfile: string | undefined): Steps {
    const { signal } = this;
    const onProgress = (bytes: number, total: number | undefined): void => this.progress.update(bytes, total);
    // Blocking reads are quicker, but would keep a signal's handler from running.
    const blocks = this.file !== '-' && !signal;
    const input = yield* Input.open(yield* this.source(), blocks, { signal, onProgress });
    try {
      const check = yield* this.checker();
      if (outfile !== undefined) return yield* this.format(input, check, outfile);
      yield* this.eachPiece([], input, (piece) => wait(check(piece)));
    } finally {
      this.progress.clear();
      yield* input.close();
    }
  }

  private *source(): Steps<unknown> {
    const { command, file, reading, signal } = this;
    const source = file === '-' ? process.stdin : file;
    if (!command.isPython) return source;
    const { readAll } = yield* wait(import('../io/load.js'));
    const { PythonInput } = yield* wait(import('./python-input.js'));
    const bytes = yield* readAll(source, false, { signal }, reading.settings.maxBytes);
    const text = readInput(bytes, reading.settings);
    this.python = new PythonInput(text, reading.settings, command.isLines, command.encode.sortKeys);
    return [this.python.json];
  }

  private *checker(): Steps<Check> {
    if (!this.schema) return syntaxCheck(this.reading);
    const { schemaCheck } = yield* wait(import('./schema-check.js'));
    const { reportIssue } = yield* wait(import('./report.js'));
    const report = (issue: ValidationIssue): void => {
      this.progress.clear();
      reportIssue(displayName(this.file), issue);
    };
    const check = schemaCheck(this.reading, this.schema, (issue) => {
      this.issueCount++;
      if (this.python) this.unplaced.push(issue);
      else report(issue);
    });
    return (piece) => {
      check(piece);
      if (piece || this.issueCount === 0) return;
      this.python?.relocate(this.unplaced).forEach(report);
      throw new SchemaFailure();
    };
  }

  private *format(input: Input, check: Check, outfile: string): Steps {
    const { command, reading } = this;
    const head: (string | Uint8Array)[] = [];
    let isSmall = (input.size ?? 0) <= SMALL_BYTES;
    while (isSmall) {
      const chunk = yield* input.read();
      if (chunk === undefined) break;
      head.push(chunk.slice());
      isSmall = input.bytes <= SMALL_BYTES;
    }
    if (isSmall) yield* this.eachPiece([...head], undefined, (piece) => wait(check(piece)));

    this.isPrinting = outfile === '-';
    const sink = yield* this.isPrinting ? openStdout() : openSink(outfile, false, this.signal);
    const write = formatting(
      reading,
      {
        encode: encodeSettings({ ...command.encode, sortKeys: command.encode.sortKeys && !this.python }),
        rawNumbers: command.rawNumbers,
        colour: this.isPrinting && wantsColour(),
        holdBytes: isSmall ? Infinity : HOLD_BYTES,
        maxBytes: isSmall ? Infinity : reading.settings.maxBytes,
      },
      sink,
    );
    const checkAndWrite = (piece: Piece | undefined): Steps => {
      // The formatter checks the syntax by itself.
      if (this.schema) check(piece);
      return this.issueCount === 0 ? write(piece) : wait(undefined);
    };
    yield* withSink(
      sink,
      isSmall ? this.eachPiece(head, undefined, write) : this.eachPiece(head, input, checkAndWrite),
    );
  }

  /** Hands over the pieces of `head`, which is emptied, then those of `rest`, then undefined. */
  private *eachPiece(
    head: (string | Uint8Array)[],
    rest: Input | undefined,
    take: (piece: Piece | undefined) => Steps,
  ): Steps {
    const transcoder = new Transcoder(this.reading.settings.encoding);
    for (let isLast = false; !isLast; ) {
      const chunk = head.shift() ?? (rest && (yield* rest.read()));
      this.signal?.throwIfAborted();
      isLast = chunk === undefined;
      for (const piece of transcoder.push(chunk)) yield* take(piece);
    }
    yield* take(undefined);
  }
}
