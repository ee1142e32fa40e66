// A jq program as the program stage of a query.
import { ByteBuffer } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { type Match, MatchKind, matchWithoutCaptures, WHOLE } from '../../query/match.js';
import type { Selection } from '../../query/selection.js';
import type { Context, Execution, Program } from '../../query/stages.js';
import { textOf } from '../../stream/utf8.js';
import { analyse } from '../analysis/analyse.js';
import { type Program as Compiled, type CompileOptions, compile } from '../engine.js';
import type { Tick } from '../values/budget.js';
import { isContainer, isTruthy, type JqObject, type Value } from '../values/value.js';
import { BuiltMatch, valueOfText } from './builder.js';
import { isWorthKeeping, RecordTexts } from './record-texts.js';
import { ALL_SHORTCUTS, type Feeding, type Shortcuts, type Step, type Strategy, strategyFor } from './shortcuts.js';
import { isPartial, splice } from './splice.js';

/** A value, or a match whose text is the value. */
export type JqResult = Value | Match;

/** What a program does besides giving results. Whatever one of these throws ends the query. */
export interface Effects {
  /** The program has failed on a record, and goes on with the next. `lineno` is unknown once the input has ended. */
  fail(error: Value, source: string | undefined, lineno: number | undefined): void;
  halt(status: number, message: Value | undefined): void;
  debug(value: Value): void;
  stderr(value: Value): void;
  readonly tick?: Tick;
}

export interface JqSettings extends Feeding, Omit<CompileOptions, 'host'> {
  /** With `slurps`: the matches are parts of one text, and not the elements of an array. */
  readonly isText?: boolean;
  readonly flushesEach?: boolean;
  readonly shortcuts?: Shortcuts;
}

const RECORDS_PER_TICK = 1 << 10;
const GUARD_TRIALS = 1000;

export class JqProgram implements Program<JqResult> {
  readonly selection: Selection;
  readonly isParallel: boolean;
  /** Whether it reads the input in the middle of a run, so that the sources must block. */
  readonly pulls: boolean;
  readonly countsLines: boolean;
  readonly strategy: Strategy;

  /** @throws JqError for a mistake in the program. */
  constructor(
    readonly text: string,
    readonly settings: JqSettings,
    readonly effects: Effects,
  ) {
    const { tree } = compile(text, settings);
    const analysis = analyse(tree);
    const { isNullInput, slurps, shortcuts = ALL_SHORTCUTS } = settings;
    this.countsLines = text.includes('input_line_number');
    this.strategy = strategyFor(tree, analysis, settings, shortcuts);
    // The lines of a record are counted in its whole text.
    this.selection = this.countsLines ? { ...this.strategy.selection, large: undefined } : this.strategy.selection;
    this.pulls = analysis.callsInput && (isNullInput || !slurps);
    const isAlone = analysis.treatsRecordsAlone && !analysis.writesToStderr && !text.includes('input_filename');
    this.isParallel = isAlone && !isNullInput && !slurps;
  }

  start(context: Context<JqResult>): Execution {
    return new JqExecution(this, context);
  }
}

class JqExecution implements Execution {
  private readonly main: Compiled;
  /** For the steps other than the main one. */
  private readonly compiled = new Map<Step, Compiled>();
  /** The latest match, while it is valid. */
  private match: Match | undefined = undefined;
  private lineNumber = 0;
  private records = 0;
  /** The input that is being run on, and its step, if its outputs may be copied from `match`. */
  private copyable: Value | undefined = undefined;
  private step: Step | undefined = undefined;
  private readonly edited = new ByteBuffer();
  private readonly editedMatch = matchWithoutCaptures();
  /** How many more records the guard has dropped than let through. It is given up if that does not pay. */
  private guardGain = GUARD_TRIALS;
  /** With `slurps`, the records so far. It is undefined once the program has been given them. */
  private slurped: Value[] | undefined = [];
  private readonly texts: RecordTexts | undefined;
  /** What has become of the elements of the present large document. */
  private elements: 'none' | 'some' | 'failed' = 'none';

  constructor(
    private readonly program: JqProgram,
    private readonly context: Context<JqResult>,
  ) {
    const { text, settings, effects, strategy } = program;
    // The results so far come first, as someone who sees both streams expects.
    const inOrder = (effect: (value: Value) => void) => (value: Value) => {
      context.flush(true);
      effect(value);
    };
    const host = {
      input: () => this.input(),
      inputFilename: () => context.sourceName ?? null,
      inputLineNumber: () => this.lineNumber,
      debug: inOrder(effects.debug),
      stderr: inOrder(effects.stderr),
      tick: effects.tick,
    };
    this.main = compile(text, { ...settings, host });
    const emitPart = (part: Match): void => {
      context.emitPart(part);
      context.flush(false);
    };
    const { nesting } = strategy;
    this.texts =
      nesting === undefined ? undefined : new RecordTexts(nesting, settings.takesParts ? emitPart : undefined);
  }

  begin(): void {
    if (!this.program.settings.isNullInput) return;
    this.run(this.main, null);
    this.context.stop();
  }

  take(match: Match): void {
    const { settings, strategy } = this.program;
    if (settings.slurps) this.slurped?.push(this.build(match, strategy.main));
    else if (match.kind === MatchKind.Element) {
      // In jq, an error ends the run for the whole document.
      if (this.elements === 'failed') return;
      this.elements = this.runOn(match, strategy.each as Step) ? 'some' : 'failed';
    } else {
      // A skeleton matters only if no element has come, since the path may then be missing, or lead to a scalar.
      if (this.elements === 'none') this.runOn(match, strategy.main);
      this.elements = 'none';
    }
  }

  end(): void {
    this.match = undefined;
    if (this.program.settings.slurps) this.run(this.main, this.takeSlurped() as Value);
  }

  private build(match: Match, { builder }: Step): Value {
    const { tick } = this.program.effects;
    this.match = match;
    if (this.program.countsLines) this.lineNumber = lastLineOf(match);
    if (++this.records % RECORDS_PER_TICK === 0) tick?.(0);
    if (!this.texts) return builder.build(match, tick);
    if (isWorthKeeping(match)) return this.texts.keep(builder.build(match, tick) as JqObject, match);
    return valueOfText(match.bytes, match.start(WHOLE), match.end(WHOLE), tick);
  }

  private takeSlurped(): Value | undefined {
    const { slurped } = this;
    this.slurped = undefined;
    return this.program.settings.isText ? slurped?.join('') : slurped;
  }

  private input(): Value | undefined {
    const { settings, strategy, pulls } = this.program;
    if (!pulls) return undefined;
    for (let match = this.context.next(); match; match = this.context.next()) {
      const value = this.build(match, strategy.main);
      if (!settings.slurps) return value;
      this.slurped?.push(value);
    }
    this.match = undefined;
    return settings.slurps ? this.takeSlurped() : undefined;
  }

  private programOf(step: Step): Compiled {
    if (step === this.program.strategy.main) return this.main;
    if (!this.compiled.has(step)) this.compiled.set(step, this.main.withTree(step.tree));
    return this.compiled.get(step) as Compiled;
  }

  /** Whether the guard shows that the program gives nothing for the match. An error is left for the program to meet. */
  private isRuledOut(match: Match, guard: Step): boolean {
    let isFalse = true;
    const stop = this.programOf(guard).attempt(this.build(match, guard), (value) => {
      isFalse &&= !isTruthy(value);
    });
    isFalse &&= !stop;
    this.guardGain += isFalse ? 2 : -1;
    if (isFalse) this.context.tally.last.hasFailed = false;
    return isFalse;
  }

  private runOn(match: Match, step: Step): boolean {
    const hasText = step.copies && match.kind !== MatchKind.Skeleton && !(match instanceof BuiltMatch);
    if (hasText && step.tree.type === 'identity' && this.program.settings.takesParts) return this.copy(match);
    if (step.guard && this.guardGain > 0 && this.isRuledOut(match, step.guard)) return true;
    const input = this.build(match, step);
    this.copyable = hasText && isContainer(input) ? input : undefined;
    this.step = step;
    return this.run(this.programOf(step), input);
  }

  /** Runs `.` without building anything, since the match may be only the last part of a large value. */
  private copy(match: Match): true {
    const { context } = this;
    const isFalse =
      match.end(WHOLE) - match.start(WHOLE) <= 'false'.length && /^(?:false|null)$/.test(textOf(match.slice(WHOLE)));
    context.tally.last.isTrue = !isFalse;
    context.tally.last.hasFailed = false;
    context.emit(match);
    context.flush(this.program.settings.flushesEach === true);
    return true;
  }

  private readonly emit = (value: Value): void => {
    const { context } = this;
    context.tally.last.isTrue = isTruthy(value);
    context.emit(this.copyable === undefined ? (this.texts?.textOf(value) ?? value) : this.asText(value));
    context.flush(this.program.settings.flushesEach === true);
  };

  /** A match with the text of an output, if the input's text gives that. */
  private asText(value: Value): JqResult {
    const { copyable, edited } = this;
    const match = this.match as Match;
    if (value === copyable) return match;
    if (!isPartial(value)) return value;
    splice(edited, match, (this.step as Step).builder.root, copyable as JqObject, value);
    return this.editedMatch.setText(edited.takeBytes());
  }

  /** Returns whether it ran to its end. */
  private run(program: Compiled, input: Value): boolean {
    const { context } = this;
    const { effects } = this.program;
    const stop = program.attempt(input, this.emit);
    context.tally.last.hasFailed = stop?.kind === 'error';
    if (!stop) return true;
    context.flush(true);
    if (stop.kind === 'error') effects.fail(stop.value, context.sourceName, this.match?.place().lineno);
    else {
      effects.halt(stop.status, stop.value);
      context.stop();
    }
    return false;
  }
}

/** jq gives the line on which a record ends. */
function lastLineOf(match: Match): number {
  const text = match.slice(WHOLE);
  let { lineno } = match.place();
  for (let at = text.indexOf(Char.Newline); at >= 0; at = text.indexOf(Char.Newline, at + 1)) lineno++;
  return lineno;
}
