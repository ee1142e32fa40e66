// Selects by paths that a value's keys alone do not decide. A candidate is a value that a filter must test, that may be
// among the last of its array, or that is selected. The outermost one is buffered, with those inside it, until it ends.
import { Char } from '../../core/chars.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import { decodeSettings } from '../../decode/options.js';
import { type Filter, isFilter, type Query, startStates, timesSelected } from '../../jsonpath/query.js';
import { Limit } from '../../kernel/contract.js';
import { canBuildAhead } from '../batch.js';
import { Chunk } from '../chunk.js';
import type { PathLink } from '../path-link.js';
import type { MatchList } from '../scan/match-list.js';
import type { Scanner } from '../scan/scanner.js';
import { Span } from '../span.js';
import { Candidate, type Conditions, conditionsOf, NONE, type Text } from './candidate.js';
import type { MatchListener } from './path-matcher.js';
import type { Absence } from './required.js';

/** A buffered value takes a few hundred bytes of the heap, however short its text is. */
const MAX_HELD = 1_000_000;
const TOO_MANY: Fault = [`The path would hold more than ${MAX_HELD} values in memory`, 'too-large'];

/** An open value. */
interface Level {
  readonly candidate: Candidate;
  /** The filters that have yet to test it. */
  readonly untested: readonly Filter[];
  conditions: Conditions | undefined;
  /** Its elements whose distance from the end is not known yet, by index. */
  waiting: Map<number, Candidate> | undefined;
}

export class CandidateBuffer implements MatchListener {
  readonly runs: MatchListener['runs'];
  /** The outermost candidates that are decided, in order. Their text is valid until the next chunk. */
  readonly settled: Candidate[] = [];
  private readonly maxBytes: number;
  /** Filters see values built with default options, so no hook runs for what they rule out. */
  private readonly forFilters: Decoding;
  private readonly open: Level[] = [];
  private outermost: Candidate | undefined = undefined;
  /** The text of `outermost`, if it spans chunks. */
  private cut: Span | undefined = undefined;
  /** The current chunk. */
  private text: Text | undefined = undefined;
  private offset = 0;
  /** The elements of this chunk whose distance from the end is not known yet. */
  private readonly newlyWaiting: Candidate[] = [];
  private waitingBytes = 0;
  private heldCount = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly queries: readonly Query[],
    decoding: Decoding,
  ) {
    const { maxBytes, exact } = decoding.settings;
    this.maxBytes = maxBytes;
    // The scanner has applied the caller's limits.
    this.forFilters = { settings: decodeSettings({ strict: false, maxDepth: Infinity, maxIntDigits: 0, maxBytes }) };
    const hasFilter = queries.flat().some(({ selectors }) => selectors.some(isFilter));
    const runs = { needsTape: hasFilter && !exact && canBuildAhead(decoding), take: this.takeRun.bind(this) };
    this.runs = maxBytes >= Limit.Window ? runs : undefined;
  }

  enter(at: number, byte: number, link: PathLink | undefined): void {
    const outer = this.open.at(-1);
    const candidate = new Candidate(outer?.candidate, link, this.offset + at);
    let untested: readonly Filter[] = NONE;
    let waits = false;
    if (outer && link) {
      outer.conditions ??= conditionsOf(outer.candidate.states);
      untested = outer.conditions.filters;
      if (byte === Char.OpenBracket) {
        candidate.failed = untested.filter(({ onArrays }) => onArrays === false);
        untested = untested.filter(({ onArrays }) => onArrays === undefined);
      }
      if (typeof link.key === 'number') {
        outer.candidate.length = link.key + 1;
        waits = outer.conditions.lookahead > 0;
        if (outer.waiting) this.release(outer.waiting, link.key - outer.conditions.lookahead);
      }
      candidate.states = candidate.follow(outer.candidate.states, false);
    } else {
      candidate.states = startStates(this.queries);
    }
    if (waits || untested.length > 0 || timesSelected(candidate.states) > 0) this.outermost ??= candidate;
    this.open.push({ candidate, untested, conditions: undefined, waiting: undefined });
  }

  leave(at: number, _isSelected: boolean, absences: Absence[] | undefined): void {
    this.close(at, absences);
  }

  /** `built` is the value, if the kernel has built it. */
  private close(at: number, absences?: Absence[], built?: unknown): void {
    const { candidate, untested, waiting } = this.open.pop() as Level;
    const { parent } = candidate;
    candidate.end = this.offset + at;
    candidate.absences = absences;
    if (!this.outermost) {
      if (waiting) for (const index of waiting.keys()) this.release(waiting, index);
      if (absences) this.settled.push(candidate);
      return;
    }
    const isOutermost = candidate === this.outermost;
    if (isOutermost) this.checkSize(candidate, at);
    if (parent && untested.length > 0) {
      const value = built === undefined ? candidate.spanIn(this.textTo(at)).decode(this.forFilters) : built;
      for (const filter of untested) if (!filter.test(value)) candidate.failed = [...candidate.failed, filter];
      if (candidate.failed.length > 0) candidate.states = candidate.follow(parent.states, false);
    }
    const { states, members } = candidate;
    if (states.length > 0 && (members || absences || timesSelected(states) > 0)) this.keep(candidate, at);
    else this.heldCount -= candidate.heldCount;
    if (isOutermost) this.outermost = this.cut = undefined;
  }

  private keep(candidate: Candidate, at: number): void {
    const outer = this.open.at(-1);
    candidate.heldCount++;
    if (++this.heldCount > MAX_HELD) throw this.scanner.error(TOO_MANY, at);
    if (outer && candidate !== this.outermost) {
      candidate.states = NONE;
      outer.candidate.members ??= [];
      outer.candidate.members.push(candidate);
      outer.candidate.heldCount += candidate.heldCount;
      return;
    }
    candidate.text = this.textTo(at);
    const key = candidate.link?.key;
    if (typeof key === 'number' && outer?.conditions?.lookahead) {
      candidate.states = NONE;
      outer.waiting ??= new Map();
      outer.waiting.set(key, candidate);
      this.newlyWaiting.push(candidate);
      this.waitingBytes += candidate.end - candidate.start;
    } else {
      this.settle(candidate);
    }
  }

  private settle(candidate: Candidate): void {
    this.heldCount -= candidate.heldCount;
    candidate.heldCount = 0;
    this.settled.push(candidate);
  }

  private release(waiting: Map<number, Candidate>, index: number): void {
    const candidate = waiting.get(index);
    if (!candidate) return;
    waiting.delete(index);
    this.waitingBytes -= candidate.end - candidate.start;
    this.settle(candidate);
  }

  /** Text that contains the candidate up to `at` in the current chunk. */
  private textTo(at: number): Text {
    const { cut } = this;
    const { chunk } = this.scanner;
    if (!cut) {
      if (this.text?.chunk !== chunk) this.text = { chunk, offset: this.offset };
      return this.text;
    }
    cut.extend(chunk, at);
    return { chunk: new Chunk(cut.bytes(), cut.origin), offset: (this.outermost as Candidate).start };
  }

  private checkSize({ start, link }: Candidate, at: number): void {
    if (this.waitingBytes + this.offset + at - start <= this.maxBytes) return;
    throw (this.cut ?? new Span(this.scanner.chunk, start - this.offset, link)).error(tooManyBytes(this.maxBytes));
  }

  endChunk(at: number): void {
    const { outermost, offset } = this;
    const { chunk } = this.scanner;
    const waiting = this.newlyWaiting.splice(0).filter(({ heldCount, text }) => heldCount > 0 && text?.chunk === chunk);
    if (waiting.length > 0) {
      // They are elements of one array, in order, so one copy serves them all.
      const [start, end] = [waiting[0].start - offset, waiting[waiting.length - 1].end - offset];
      const copy = new Chunk(new Uint8Array(chunk.bytes.subarray(start, end)), chunk.placeAt(start));
      const text = { chunk: copy, offset: offset + start };
      for (const candidate of waiting) candidate.text = text;
    }
    if (outermost) {
      this.checkSize(outermost, at);
      this.cut ??= new Span(chunk, outermost.start - offset, outermost.link);
      this.cut.extend(chunk, at);
      this.cut.keep();
    }
    this.offset += at;
  }

  /** Processes the kernel's matches, one member of the innermost container at a time. */
  private takeRun(matches: MatchList, values: unknown[] | undefined): void {
    const level = this.open[this.open.length - 1];
    level.conditions ??= conditionsOf(level.candidate.states);
    const { filters, areDecisive } = level.conditions;
    if (!values || !areDecisive) {
      this.replay(matches, Infinity, values);
      return;
    }
    // Most members fail, and it is quicker to see that before making candidates. Each is listed after the matches in it.
    for (const ahead = matches.fromStart(); ahead.next(); ) {
      if (ahead.depth > 1) continue;
      const value = values[ahead.index];
      if (filters.some(({ test }) => test(value))) this.replay(matches, ahead.index, values);
      while (matches.index < ahead.index) matches.next();
    }
  }

  /** Enters and leaves the next matches, up to the index `last`, and the containers on the way to them. */
  private replay(matches: MatchList, last: number, values: unknown[] | undefined): void {
    const { open } = this;
    const base = open.length;
    while (matches.index < last && matches.next()) {
      const shared = matches.sharedSteps(open.length - base);
      while (open.length > base + shared) this.close(0);
      for (let step = shared; step < matches.depth; step++) {
        this.enter(0, 0, { parent: open[open.length - 1].candidate.link, key: matches.keyAt(step) });
      }
      open[open.length - 1].candidate.start = this.offset + matches.start;
      this.close(matches.end, undefined, values?.[matches.index]);
    }
    while (open.length > base) this.close(0);
  }
}
