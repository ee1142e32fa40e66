// How the command without a verb reads and writes one input. What it loads on demand keeps the common start quick.
import type { Stats } from 'node:fs';
import type { StandardSchema } from '../core/standard-schema.js';
import { Formatting } from '../format/formatting.js';
import { formatSettings, type Style } from '../format/style.js';
import { HOLD_BYTES, type Pass, SMALL_BYTES, syntaxCheck } from '../io/pass.js';
import { type Steps, wait } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { withSink } from '../io/write/sinks.js';
import { framingOf, type InputRules } from '../query/input/rules.js';
import type { Framing } from '../stream/scan/scanner.js';
import type { Command } from './arguments.js';
import { FileSource } from './input/file-source.js';
import { rulesOf } from './input/flags.js';
import type { Reading } from './input/reading.js';
import { outputSink } from './output/sink.js';
import { displayOf } from './output/stdout.js';
import { Progress } from './progress.js';

function rulesFor(command: Command): InputRules {
  const { action, framing, skipsInvalid } = command;
  const rules = rulesOf(command);
  return {
    ...rules,
    // To `json.tool`, a second document is "Extra data".
    framing: skipsInvalid ? rules.framing : (framing ?? (action === 'paths' ? 'any' : 'document')),
    repeatedKeys: 'each',
    needsDocument: !framing && !skipsInvalid,
    invalidLines: action === 'check' && framing === 'lines' && !skipsInvalid ? 'report' : rules.invalidLines,
  };
}

export class Job {
  /** Undefined where the input is only checked. */
  readonly outfile: string | undefined;
  readonly style: Style;
  readonly reading: Reading;

  constructor(
    readonly command: Command,
    readonly file: string,
    schema: StandardSchema | undefined,
    signal: AbortSignal | undefined,
  ) {
    const { action, files, encode, isPython, select, required } = command;
    const preserveDigits = action === 'in-place';
    this.outfile = action === 'check' ? undefined : action === 'in-place' ? file : (files[1] ?? '-');
    this.style = {
      encode,
      // JSON that is made from Python is already ordered and spelled as Python would, and a Decimal keeps every digit.
      keyOrder: isPython ? 'as-is' : undefined,
      rawNumbers: command.rawNumbers || isPython === true,
      rawStrings: command.rawStrings,
      preserveDigits,
      ...displayOf(this.outfile),
    };
    this.reading = {
      rules: rulesFor(command),
      python: isPython ? { sortKeys: encode.sortKeys, preserveDigits } : undefined,
      check: schema && { schema, path: select?.query ?? [], required, isLast: action === 'check' },
      progress: new Progress(file === '-', this.outfile),
      signal,
    };
  }

  /** Gives the whole input to one pass. */
  *runPass(stats: Stats): Steps {
    const { rules } = this.reading;
    const source = new FileSource(this.file, stats, this.reading);
    const pieces = yield* source.open();
    function* readAll(pass: Pass): Steps {
      for (let some = yield* pieces.read(); some; some = yield* pieces.read())
        for (const piece of some) yield* pass(piece);
    }
    try {
      const sink = yield* this.openSink();
      yield* withSink(sink, readAll(yield* this.passFor(framingOf(rules), source, sink)));
    } finally {
      yield* pieces.input.close();
    }
  }

  *openSink(): Steps<Sink> {
    const { outfile, reading } = this;
    if (outfile === undefined) return { *write() {}, *close() {} };
    if (this.command.action !== 'in-place') return outputSink(outfile, reading);
    const { unlessSame } = yield* wait(import('../io/skip-unchanged.js'));
    return yield* unlessSame(outfile, outputSink(outfile, reading, 'rewrite'));
  }

  /** The pass that does the command's action, on documents with that framing. */
  *passFor(framing: Framing, source: FileSource, sink: Sink): Steps<Pass> {
    const { command, reading } = this;
    const input = { settings: reading.rules.settings, framing };
    if (command.action === 'check') return syntaxCheck(input);
    if (command.action === 'paths') {
      return (yield* wait(import('../outline/outliner.js'))).outlining(input, sink, {
        rootPath: command.select?.path ?? '$',
        mayBeEmpty: command.select !== undefined || !reading.rules.needsDocument,
        terminalWidth: this.style.terminalWidth,
      });
    }
    const isLive = reading.rules.framing !== 'document' && this.outfile === '-' && source.isLive;
    const pace = { smallBytes: SMALL_BYTES, holdBytes: HOLD_BYTES, isLive };
    const formatting = new Formatting(input, formatSettings(this.style), pace, sink);
    return (piece, isChecked) => formatting.take(piece, source.size, isChecked);
  }
}
