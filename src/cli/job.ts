import { Char } from '../core/chars.js';
import type { ValidationIssue } from '../core/errors.js';
import type { StandardSchema } from '../core/standard-schema.js';
import { decodeSettings } from '../decode/options.js';
import { encodeSettings } from '../encode/options.js';
import { Input } from '../io/read/input.js';
import { Transcoder } from '../io/read/transcoder.js';
import { type Steps, wait } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { withSink } from '../io/write/sinks.js';
import { openSink } from '../io/write/targets.js';
import { isFault, type Piece } from '../stream/utf8.js';
import type { Command } from './arguments.js';
import { CannotOpen, displayName, isOutOfSight, isTerminal, STDERR, STDIN, STDOUT, statInput } from './files.js';
import { Formatting } from './format/formatting.js';
import { openedLate } from './output/lazy-sink.js';
import { openStdout, wantsColour } from './output/stdout.js';
import { type Check, type Pass, type Reading, syntaxCheck } from './passes.js';
import { Progress } from './progress.js';
import type { PythonInput } from './python-input.js';
import { selecting } from './selecting.js';

const SMALL_BYTES = 64 * 2 ** 20;
const HOLD_BYTES = 16 * 2 ** 20;

const DISCARD: Pass = function* () {};

/** The issues have been printed, and there is nothing to add. */
export class SchemaFailure extends Error {}

function outfileFor({ action, files }: Command, file: string): string | undefined {
  if (action === 'check') return undefined;
  return action === 'in-place' ? file : (files[1] ?? '-');
}

/** The command's work on one input. What it loads on demand keeps the common start quick. */
export class Job {
  /** Undefined where the input is only checked. */
  private readonly outfile: string | undefined;
  private readonly reading: Reading;
  private readonly progress = new Progress(() => this.wantsProgress());
  private python: PythonInput | undefined;
  private isWriting = false;
  private hasMatched = false;
  private report: (issue: ValidationIssue) => void = () => {};
  private firstIssueLine = Infinity;
  /** Issues in Python text, which are placed together. */
  private readonly unplaced: ValidationIssue[] = [];

  constructor(
    private readonly command: Command,
    private readonly file: string,
    private readonly schema: StandardSchema | undefined,
    private readonly signal?: AbortSignal,
  ) {
    this.outfile = outfileFor(command, file);
    this.reading = {
      settings: decodeSettings(command.decode),
      framing: command.framing,
      select: command.select,
      required: command.required,
    };
  }

  *run(): Steps {
    const { command, file, outfile, signal } = this;
    const stats = statInput(file);
    if (command.action === 'in-place' && !stats.isFile()) throw new CannotOpen(`'${file}' is not a regular file`);
    const onProgress = (bytes: number, total: number | undefined): void => this.progress.update(bytes, total);
    // Blocking reads are quicker, but would keep a signal's handler from running.
    const blocks = file !== '-' && !signal;
    const input = yield* Input.open(
      file === '-' ? process.stdin : file,
      blocks,
      { signal, onProgress },
      { always: true },
    );
    try {
      if (command.isPython) {
        const { PythonInput } = yield* wait(import('./python-input.js'));
        this.python = new PythonInput(this.reading.settings, command.framing === 'lines', command.encode.sortKeys);
      }
      const check = this.schema && (yield* this.schemaCheck(this.schema));
      if (outfile === undefined) {
        if (command.required && !check)
          return yield* this.eachPiece(
            input,
            this.selected(() => DISCARD),
          );
        const checkAll = check ?? syntaxCheck(this.reading);
        return yield* this.eachPiece(input, (piece) => wait(checkAll(piece)));
      }
      const sink = yield* this.outSink(outfile);
      const outliner = command.action === 'paths' ? yield* wait(import('./outline/outliner.js')) : undefined;
      const makePass = (reading: Reading): Pass =>
        outliner
          ? outliner.outlining(reading, command.selectText ?? '$', sink)
          : this.writer(reading, input, sink, command.framing !== 'document' && outfile === '-' && !stats.isFile());
      const write = this.selected(makePass);
      yield* withSink(sink, this.eachPiece(input, check ? this.untilIssue(check, write) : write));
      if (command.select && !this.hasMatched && isTerminal(STDERR)) {
        this.progress.clear();
        (yield* wait(import('./report.js'))).say(`pyjson: no match for ${command.selectText}`);
      }
    } finally {
      this.progress.clear();
      yield* input.close();
    }
  }

  /** The pass that `makePass` gives, on the values that `--select` picks or else on the whole input. */
  private selected(makePass: (reading: Reading) => Pass): Pass {
    const { reading } = this;
    if (!reading.select) return makePass(reading);
    return selecting(reading, reading.select, makePass, () => {
      this.hasMatched = true;
    });
  }

  /** A bar would garble what is being typed or shown on the same terminal. */
  private wantsProgress(): boolean {
    const { file, outfile } = this;
    if (file === '-' && isTerminal(STDIN)) return false;
    return outfile === undefined || isOutOfSight(outfile) || (outfile === '-' && !this.isWriting && isTerminal(STDOUT));
  }

  private *outSink(outfile: string): Steps<Sink> {
    const { signal } = this;
    const isInPlace = this.command.action === 'in-place';
    const sink = openedLate(() => {
      this.progress.clear();
      this.isWriting = true;
      return outfile === '-' ? openStdout() : openSink(outfile, false, signal, isInPlace ? 'rewrite' : 'replace');
    }, signal);
    if (!isInPlace) return sink;
    const { unlessSame } = yield* wait(import('./output/skip-unchanged.js'));
    return yield* unlessSame(outfile, sink);
  }

  private writer(reading: Reading, input: Input, sink: Sink, isLive: boolean): Pass {
    const { encode, isPython, rawNumbers, rawStrings } = this.command;
    const formatting = new Formatting(
      reading,
      {
        encode: encodeSettings(encode),
        keyOrder: isPython ? 'as-is' : encode.sortKeys ? 'sorted' : 'dict',
        // Its JSON is spelled as Python would already, and a Decimal keeps every digit.
        rawNumbers: rawNumbers || isPython,
        rawStrings,
        colour: this.outfile === '-' && wantsColour(),
      },
      { smallBytes: SMALL_BYTES, holdBytes: HOLD_BYTES, isLive },
      sink,
    );
    return (piece, isChecked) => formatting.take(piece, Math.max(input.size ?? 0, input.bytes), isChecked);
  }

  private *schemaCheck(schema: StandardSchema): Steps<Check> {
    const { schemaCheck } = yield* wait(import('./schema/check.js'));
    const { reportIssue } = yield* wait(import('./report.js'));
    this.report = (issue) => {
      this.progress.clear();
      reportIssue(displayName(this.file), issue);
    };
    const check = schemaCheck(this.reading, schema, (issue) => {
      this.firstIssueLine = Math.min(this.firstIssueLine, issue.lineno as number);
      if (this.python) this.unplaced.push(issue);
      else this.report(issue);
    });
    return (piece) => {
      check(piece);
      if (!piece && this.firstIssueLine < Infinity) throw new SchemaFailure();
    };
  }

  /** Checks every piece, and passes on only the lines before the first issue. */
  private untilIssue(check: Check, write: Pass): Pass {
    let line = 1;
    const goodPart = (bytes: Uint8Array): Uint8Array => {
      let end = 0;
      for (; line < this.firstIssueLine; line++) {
        end = bytes.indexOf(Char.Newline, end) + 1;
        if (end === 0) return bytes;
      }
      return bytes.subarray(0, end);
    };
    return function* (piece) {
      const isBytes = piece !== undefined && !isFault(piece);
      try {
        check(piece);
      } finally {
        if (isBytes) yield* write(goodPart(piece));
      }
      if (!isBytes) yield* write(piece);
    };
  }

  /** Hands over the input as pieces of JSON, and then undefined. */
  private *eachPiece(input: Input, pass: Pass): Steps {
    const { python } = this;
    const transcoder = new Transcoder(this.reading.settings, this.reading.framing);
    for (let isLast = false; !isLast; ) {
      const chunk = yield* input.read();
      isLast = chunk === undefined;
      for (const piece of transcoder.push(chunk)) yield* python ? this.convert(python, piece, pass) : pass(piece);
    }
    if (python) yield* this.convert(python, undefined, pass);
    yield* pass(undefined);
  }

  private *convert(python: PythonInput, piece: Piece | undefined, pass: Pass): Steps {
    try {
      for (const json of python.push(piece)) yield* pass(json);
    } finally {
      python.relocate(this.unplaced.splice(0)).forEach(this.report);
    }
  }
}
