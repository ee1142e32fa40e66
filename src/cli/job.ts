import type { Stats } from 'node:fs';
import { Char } from '../core/chars.js';
import type { ValidationIssue } from '../core/errors.js';
import type { StandardSchema } from '../core/standard-schema.js';
import { decodeSettings } from '../decode/options.js';
import { encodeSettings } from '../encode/options.js';
import { Formatting } from '../format/formatting.js';
import { type Check, HOLD_BYTES, type Pass, type Reading, SMALL_BYTES, syntaxCheck } from '../io/pass.js';
import { Input } from '../io/read/input.js';
import { Transcoder } from '../io/read/transcoder.js';
import { type Steps, wait } from '../io/steps.js';
import type { Sink, TransferOptions } from '../io/types.js';
import { withSink } from '../io/write/sinks.js';
import { openSink } from '../io/write/targets.js';
import { isSimplePath } from '../jsonpath/query.js';
import { isFault, type Piece } from '../stream/utf8.js';
import type { Command } from './arguments.js';
import { CannotOpen, displayName, isRegularFile, isTerminal, STDERR, statInput } from './files.js';
import { openedLate } from './output/sink.js';
import { openStdout, wantsColour } from './output/stdout.js';
import { Progress } from './progress.js';
import type { PythonInput } from '../python/to-json.js';
import { selecting } from './selecting.js';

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
  private readonly progress: Progress;
  private python: PythonInput | undefined;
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
    this.progress = new Progress(file === '-', this.outfile);
    this.reading = {
      settings: decodeSettings(command.decode),
      framing: command.framing,
      select: command.select,
      required: command.required,
    };
  }

  *run(): Steps {
    const { command, file, outfile } = this;
    const stats = statInput(file);
    if (command.action === 'in-place' && !stats.isFile()) throw new CannotOpen(`'${file}' is not a regular file`);
    const replaces = command.select && outfile && outfile !== '-' && isRegularFile(outfile);
    try {
      yield* this.isLineQuery ? this.queryLines(stats) : this.read(stats);
    } finally {
      this.progress.clear();
    }
    if (!command.select || !outfile || !isTerminal(STDERR)) return;
    const { say } = yield* wait(import('./report.js'));
    if (!this.hasMatched) say(`pyjson: no match for ${command.selectText}`);
    if (replaces) say(`pyjson: replaced ${outfile} with the output; to read several files, use pyjson query`);
  }

  private get transfer(): TransferOptions {
    return { signal: this.signal, onProgress: (bytes, total) => this.progress.update(bytes, total) };
  }

  private get isLineQuery(): boolean {
    const { action, framing, select, required, isPython } = this.command;
    const isPlain = action === 'format' && !required && !isPython && !this.schema;
    return isPlain && framing === 'lines' && select !== undefined && isSimplePath(select);
  }

  private *queryLines(stats: Stats): Steps {
    const { selectText, decode, encode, rawNumbers, rawStrings } = this.command;
    const { selectLines } = yield* wait(import('./query/select-lines.js'));
    const sink = yield* this.outSink(this.outfile as string);
    const selection = { path: selectText as string, decode, encode, rawNumbers, rawStrings, colour: this.hasColour };
    let bytesRead = 0;
    const onProgress = (bytes: number, total: number | undefined): void => {
      bytesRead = bytes;
      this.progress.update(bytes, total);
    };
    const reading: Reading = { settings: this.reading.settings, framing: 'sequence' };
    const pass = this.writer(reading, () => Math.max(stats.size, bytesRead), sink, stats);
    const transfer = { signal: this.signal, onProgress, sink };
    yield* withSink(sink, selectLines(this.file, stats, selection, pass, transfer, this.onMatch));
  }

  private *read(stats: Stats): Steps {
    const { command, file, outfile, signal } = this;
    // Blocking reads are quicker, but would keep a signal's handler from running.
    const blocks = file !== '-' && !signal;
    const input = yield* Input.open(file === '-' ? process.stdin : file, blocks, this.transfer, { always: true });
    try {
      if (command.isPython) {
        const { PythonInput } = yield* wait(import('../python/to-json.js'));
        this.python = new PythonInput(this.reading.settings, command.framing === 'lines', command.encode.sortKeys);
      }
      const check = this.schema && (yield* this.schemaCheck(this.schema));
      if (outfile === undefined) {
        const checkAll = check ?? syntaxCheck(this.reading);
        const pass: Pass = command.required && !check ? this.selected(() => DISCARD) : (piece) => wait(checkAll(piece));
        return yield* this.eachPiece(input, pass);
      }
      const sink = yield* this.outSink(outfile);
      const outliner = command.action === 'paths' ? yield* wait(import('../outline/outliner.js')) : undefined;
      const makePass = (reading: Reading): Pass =>
        outliner
          ? outliner.outlining(reading, command.selectText ?? '$', sink)
          : this.writer(reading, () => Math.max(input.size ?? 0, input.bytes), sink, stats);
      const write = this.selected(makePass);
      yield* withSink(sink, this.eachPiece(input, check ? this.untilIssue(check, write) : write));
    } finally {
      yield* input.close();
    }
  }

  private readonly onMatch = (): void => {
    this.hasMatched = true;
  };

  private get hasColour(): boolean {
    return this.outfile === '-' && wantsColour();
  }

  /** The pass that `makePass` gives, on the values that `--select` picks or else on the whole input. */
  private selected(makePass: (reading: Reading) => Pass): Pass {
    const { reading } = this;
    return reading.select ? selecting(reading, reading.select, makePass, this.onMatch) : makePass(reading);
  }

  private *outSink(outfile: string): Steps<Sink> {
    const { signal } = this;
    const isInPlace = this.command.action === 'in-place';
    const sink = openedLate(() => {
      this.progress.startOutput();
      return outfile === '-' ? openStdout() : openSink(outfile, false, signal, isInPlace ? 'rewrite' : 'replace');
    }, signal);
    if (!isInPlace) return sink;
    const { unlessSame } = yield* wait(import('./output/skip-unchanged.js'));
    return yield* unlessSame(outfile, sink);
  }

  /** `size` gives how many bytes the input is known to have. */
  private writer(reading: Reading, size: () => number, sink: Sink, stats: Stats): Pass {
    const { encode, framing, isPython, rawNumbers, rawStrings } = this.command;
    const isLive = framing !== 'document' && this.outfile === '-' && !stats.isFile();
    const formatting = new Formatting(
      reading,
      {
        encode: encodeSettings(encode),
        keyOrder: isPython ? 'as-is' : encode.sortKeys ? 'sorted' : 'dict',
        // Its JSON is spelled as Python would already, and a Decimal keeps every digit.
        rawNumbers: rawNumbers || isPython,
        rawStrings,
        colour: this.hasColour,
      },
      { smallBytes: SMALL_BYTES, holdBytes: HOLD_BYTES, isLive },
      sink,
    );
    return (piece, isChecked) => formatting.take(piece, size(), isChecked);
  }

  private *schemaCheck(schema: StandardSchema): Steps<Check> {
    const { schemaCheck } = yield* wait(import('../query/input/schema-check.js'));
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
