// Selects by paths that a value's keys alone do not decide. A candidate is a value that a filter must test, that may be
// among the last of its array, or that is selected. The outermost one is held, with the findings in it, until it ends.
import { Char } from '../../core/chars.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import { decodeSettings } from '../../decode/options.js';
import { type Filter, isFilter, type Query, startThreads, timesSelected } from '../../jsonpath/query.js';
import { Limit } from '../../kernel/contract.js';
import { canBuildAhead, keyOfStep } from '../batch.js';
import { Chunk } from '../chunk.js';
import type { PathLink } from '../path-link.js';
import type { KernelReader } from '../scan/kernel-reader.js';
import type { Scanner } from '../scan/scanner.js';
import { Span } from '../span.js';
import { Candidate, NONE, type Questions, questionsOf, type Text } from './candidate.js';
import type { Selection } from './path-matcher.js';
import type { Absence } from './required.js';

/** A held value takes a few hundred bytes of the heap, however short its text is. */
const MOST_HELD = 1_000_000;
const TOO_MANY: Fault = [`The path would hold more than ${MOST_HELD} values in memory`, 'too-large'];

/** A value that has begun. */
interface Level {
  readonly finding: Candidate;
  /** The filters that have yet to test it. */
  readonly untested: readonly Filter[];
  questions: Questions | undefined;
  /** Its elements that wait to learn how far from the end they are, by index. */
  waiting: Map<number, Candidate> | undefined;
}

export class CandidateBuffer implements Selection {
  readonly runs: Selection['runs'];
  /** The outermost findings that are settled, in order. Their text lasts until the next chunk. */
  readonly settled: Candidate[] = [];
  private readonly scanner: Scanner;
  private readonly patterns: readonly Query[];
  private readonly maxBytes: number;
  /** Filters see values built with default options, so no hook runs for what they rule out. */
  private readonly forFilters: Decoding;
  private readonly open: Level[] = [];
  private candidate: Candidate | undefined = undefined;
  /** The text of `candidate`, if a chunk has cut it. */
  private cut: Span | undefined = undefined;
  /** The present chunk. */
  private text: Text | undefined = undefined;
  private offset = 0;
  /** The elements that have begun to wait in this chunk. */
  private readonly newlyWaiting: Candidate[] = [];
  private waitingBytes = 0;
  private heldCount = 0;

  constructor(scanner: Scanner, patterns: readonly Query[], decoding: Decoding) {
    const { maxBytes, exact } = decoding.settings;
    this.scanner = scanner;
    this.patterns = patterns;
    this.maxBytes = maxBytes;
    // The scanner has applied the caller's limits.
    this.forFilters = { settings: decodeSettings({ strict: false, maxDepth: Infinity, maxIntDigits: 0, maxBytes }) };
    const hasFilter = patterns.flat().some(({ choices }) => choices.some(isFilter));
    const runs = { needsTape: hasFilter && !exact && canBuildAhead(decoding), take: this.takeRun.bind(this) };
    this.runs = maxBytes >= Limit.Window ? runs : undefined;
  }

  enter(at: number, byte: number, trail: PathLink | undefined): void {
    const outer = this.open.at(-1);
    const finding = new Candidate(outer?.finding, trail, this.offset + at);
    let untested: readonly Filter[] = NONE;
    let waits = false;
    if (outer && trail) {
      outer.questions ??= questionsOf(outer.finding.threads);
      untested = outer.questions.filters;
      if (byte === Char.OpenBracket) {
        finding.failed = untested.filter(({ onArrays }) => onArrays === false);
        untested = untested.filter(({ onArrays }) => onArrays === undefined);
      }
      if (typeof trail.key === 'number') {
        outer.finding.length = trail.key + 1;
        waits = outer.questions.lookahead > 0;
        if (outer.waiting) this.release(outer.waiting, trail.key - outer.questions.lookahead);
      }
      finding.threads = finding.follow(outer.finding.threads, false);
    } else {
      finding.threads = startThreads(this.patterns);
    }
    if (waits || untested.length > 0 || timesSelected(finding.threads) > 0) this.candidate ??= finding;
    this.open.push({ finding, untested, questions: undefined, waiting: undefined });
  }

  leave(at: number, absences?: Absence[], built?: unknown): void {
    const { finding, untested, waiting } = this.open.pop() as Level;
    const { parent } = finding;
    finding.end = this.offset + at;
    finding.absences = absences;
    if (!this.candidate) {
      if (waiting) for (const index of waiting.keys()) this.release(waiting, index);
      if (absences) this.settled.push(finding);
      return;
    }
    const isOutermost = finding === this.candidate;
    if (isOutermost) this.checkSize(finding, at);
    if (parent && untested.length > 0) {
      const value = built === undefined ? finding.spanIn(this.textTo(at)).decode(this.forFilters) : built;
      for (const filter of untested) if (!filter.test(value)) finding.failed = [...finding.failed, filter];
      if (finding.failed.length > 0) finding.threads = finding.follow(parent.threads, false);
    }
    const { threads, members } = finding;
    if (threads.length > 0 && (members || absences || timesSelected(threads) > 0)) this.keep(finding, at);
    else this.heldCount -= finding.heldCount;
    if (isOutermost) this.candidate = this.cut = undefined;
  }

  private keep(finding: Candidate, at: number): void {
    const outer = this.open.at(-1);
    finding.heldCount++;
    if (++this.heldCount > MOST_HELD) throw this.scanner.error(TOO_MANY, at);
    if (outer && finding !== this.candidate) {
      finding.threads = NONE;
      outer.finding.members ??= [];
      outer.finding.members.push(finding);
      outer.finding.heldCount += finding.heldCount;
      return;
    }
    finding.text = this.textTo(at);
    const key = finding.trail?.key;
    if (typeof key === 'number' && outer?.questions?.lookahead) {
      finding.threads = NONE;
      outer.waiting ??= new Map();
      outer.waiting.set(key, finding);
      this.newlyWaiting.push(finding);
      this.waitingBytes += finding.end - finding.start;
    } else {
      this.settle(finding);
    }
  }

  private settle(finding: Candidate): void {
    this.heldCount -= finding.heldCount;
    finding.heldCount = 0;
    this.settled.push(finding);
  }

  private release(waiting: Map<number, Candidate>, index: number): void {
    const finding = waiting.get(index);
    if (!finding) return;
    waiting.delete(index);
    this.waitingBytes -= finding.end - finding.start;
    this.settle(finding);
  }

  /** Text that has the candidate up to `at` in the present chunk. */
  private textTo(at: number): Text {
    const { cut } = this;
    const { chunk } = this.scanner;
    if (!cut) {
      if (this.text?.chunk !== chunk) this.text = { chunk, offset: this.offset };
      return this.text;
    }
    cut.extend(chunk, at);
    return { chunk: new Chunk(cut.bytes(), cut.origin), offset: (this.candidate as Candidate).start };
  }

  private checkSize({ start, trail }: Candidate, at: number): void {
    if (this.waitingBytes + this.offset + at - start <= this.maxBytes) return;
    throw (this.cut ?? new Span(this.scanner.chunk, start - this.offset, trail)).error(tooManyBytes(this.maxBytes));
  }

  endChunk(at: number): void {
    const { candidate, offset } = this;
    const { chunk } = this.scanner;
    const waiting = this.newlyWaiting.splice(0).filter(({ heldCount, text }) => heldCount > 0 && text?.chunk === chunk);
    if (waiting.length > 0) {
      // They are elements of one array, in order, so one copy serves them all.
      const [start, end] = [waiting[0].start - offset, waiting[waiting.length - 1].end - offset];
      const copy = new Chunk(new Uint8Array(chunk.bytes.subarray(start, end)), chunk.placeAt(start));
      const text = { chunk: copy, offset: offset + start };
      for (const finding of waiting) finding.text = text;
    }
    if (candidate) {
      this.checkSize(candidate, at);
      this.cut ??= new Span(chunk, candidate.start - offset, candidate.trail);
      this.cut.extend(chunk, at);
      this.cut.keep();
    }
    this.offset += at;
  }

  /** Goes through the kernel's list of matches, a member of the innermost container at a time. */
  private takeRun(reader: KernelReader): void {
    const matches = reader.matches();
    if (matches.length === 0) return;
    const values = this.runs?.needsTape ? reader.values() : undefined;
    const level = this.open[this.open.length - 1];
    level.questions ??= questionsOf(level.finding.threads);
    const { filters, areDecisive } = level.questions;
    if (!values || !areDecisive) {
      this.replay(matches, 0, matches.length, values, 0);
      return;
    }
    // Most members fail, and it is quicker to see that before making findings. Each is listed after the matches in it.
    for (let from = 0, firstIndex = 0, at = 0, index = 0; at < matches.length; ) {
      const stepCount = matches[at + 2];
      const value = values[index++];
      at += 3 + 2 * stepCount;
      if (stepCount > 1) continue;
      if (filters.some(({ test }) => test(value))) this.replay(matches, from, at, values, firstIndex);
      from = at;
      firstIndex = index;
    }
  }

  /** Enters and leaves the values in a part of that list, and the containers on the way to them. */
  private replay(
    matches: Int32Array,
    from: number,
    to: number,
    values: unknown[] | undefined,
    firstIndex: number,
  ): void {
    const { open } = this;
    const { bytes } = this.scanner.chunk;
    const base = open.length;
    for (let at = from, previous = 0, index = firstIndex; at < to; index++) {
      const first = at + 3;
      const stepCount = matches[at + 2];
      let step = 0;
      while (
        step < stepCount &&
        step < open.length - base &&
        matches[first + 2 * step] === matches[previous + 2 * step]
      )
        step++;
      while (open.length > base + step) this.leave(0);
      for (; step < stepCount; step++) {
        const key = keyOfStep(matches, first + 2 * step, bytes);
        this.enter(0, 0, { parent: open[open.length - 1].finding.trail, key });
      }
      open[open.length - 1].finding.start = this.offset + matches[at];
      this.leave(matches[at + 1], undefined, values?.[index]);
      previous = first;
      at = first + 2 * stepCount;
    }
    while (open.length > base) this.leave(0);
  }
}
