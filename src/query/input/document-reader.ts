// Finds the matches in the documents of one input. Each document takes the first way that works:
//   1. The kernel reads it, with many others.
//   2. The scanner checks it while it is held, and then the general engine takes it whole.
//   3. It is too large to hold, so the general engine takes it as it arrives.
import { JSONDecodeError } from '../../core/errors.js';
import type { Place } from '../../core/place.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import { HOLD_BYTES } from '../../io/pass.js';
import { errorAt } from '../../stream/diagnostics.js';
import { Scanner } from '../../stream/scan/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../../stream/utf8.js';
import type { Matches } from '../match.js';
import type { Selection } from '../selection.js';
import { Backlog } from './backlog.js';
import { blameLine } from './bad-lines.js';
import { BrokenStarts } from './broken-starts.js';
import { DocumentMatcher } from './document-matcher.js';
import { checkingScan, DocumentScan } from './document-scan.js';
import { LineSkipper, NUL } from './line-skipper.js';
import { framingOf, type InputRules, type InvalidLines, type MatchReader } from './rules.js';

/** The kernel starts a document afresh each time that more of it arrives, but only up to this size. */
const RETRY_BYTES = 1 << 18;
/** One line that is cut off fails within the next two. A failure after more lines may be that of many. */
const CUT_LINE_REACH = 2;

export class DocumentReader implements MatchReader {
  readonly backlog: Backlog;
  private readonly matcher: DocumentMatcher;
  private readonly skipper: LineSkipper;
  private readonly isLines: boolean;
  /** To skip a line whole, it must be held whole. */
  private readonly skips: boolean;
  private readonly holdBytes: number;
  /** The document that has begun, in the second or the third way, or as one that is known to be invalid. */
  private scan: DocumentScan | BrokenStarts | undefined;
  private isStreaming = false;
  private hasDocument = false;

  constructor(
    private readonly rules: InputRules,
    selection: Selection,
    private readonly invalid: InvalidLines,
  ) {
    this.isLines = rules.framing === 'lines';
    this.skips = rules.invalidLines === 'skip';
    // A document is held only to find a repeated key, or to tell which line is invalid.
    const needsHolding = rules.repeatedKeys === 'last' || rules.framing !== 'sequence';
    this.holdBytes = rules.holdBytes ?? (needsHolding ? HOLD_BYTES : 0);
    this.backlog = new Backlog(this.isLines, (from, to) => this.matcher.counter(from, to));
    this.matcher = new DocumentMatcher(rules, selection, this.backlog);
    this.skipper = new LineSkipper(rules, this.backlog, invalid);
  }

  get place(): Place {
    return this.backlog.origin;
  }

  /** Whether it has dealt with all that it was given, so that another reader could go on from here. */
  get isIdle(): boolean {
    return this.backlog.isEmpty && !this.scan && this.skipper.isIdle;
  }

  /** Whether a document that has begun is being held, and `release` would let its matches out. */
  get isHolding(): boolean {
    return !this.backlog.isEmpty && !this.isStreaming && !this.skips;
  }

  close(): void {
    this.matcher.close();
  }

  *read(piece: Piece | undefined): Generator<Matches> {
    if (!piece) {
      yield* this.take(NO_BYTES, true, false);
      if (this.rules.needsDocument && !this.hasDocument) this.rejectEmptyInput();
    } else if (this.skips) {
      for (const part of this.skipper.cutLongLines(isFault(piece) ? NUL : piece)) yield* this.take(part, false, true);
    } else yield* isFault(piece) ? this.takeFault(piece) : this.take(piece, false, this.holdBytes > 0);
  }

  /** Takes the document that is being held as it arrives from now on. */
  *release(): Generator<Matches> {
    yield* this.take(NO_BYTES, false, false);
    if (this.scan && !this.isStreaming) this.startStreaming(this.backlog.origin);
    yield* this.take(NO_BYTES, false, false);
  }

  private *takeFault(fault: Fault): Generator<Matches> {
    yield* this.take(NO_BYTES, false, false);
    if (this.skipper.isInLine) return;
    const scanner = this.scan instanceof DocumentScan ? this.scan.scanner : this.scannerAt(this.backlog.origin);
    this.reject(scanner.errorAtEnd(fault));
  }

  /** With `mayWait`, the start of a document may be left for the kernel to read with the next bytes. */
  private *take(bytes: Uint8Array, isLast: boolean, mayWait: boolean): Generator<Matches> {
    const { backlog } = this;
    backlog.add(bytes, this.skips && !isLast);
    this.skipper.finishLine();
    while (this.scan || (yield* this.startDocument(mayWait))) {
      const { scan } = this;
      if (scan instanceof BrokenStarts) {
        if (!this.findBrokenStarts(scan, isLast)) break;
      } else if (!(yield* this.isStreaming ? this.stream(isLast) : this.hold(isLast))) break;
    }
    const { maxBytes } = this.rules.settings;
    if (this.skips && backlog.rest.length > Math.max(maxBytes, RETRY_BYTES))
      throw errorAt(tooManyBytes(maxBytes), { place: backlog.placeAt(backlog.at), text: '', index: 0 }, []);
    backlog.drop();
    this.matcher.dropWindow();
  }

  /** Goes on to the first document that needs the scanner. Returns false if the bytes run out before that. */
  private *startDocument(mayWait: boolean): Generator<Matches, boolean> {
    const { backlog, matcher, skipper } = this;
    for (;;) {
      backlog.skipSpace();
      if (backlog.at === backlog.bytes.length) return false;
      if (this.rules.framing === 'any' && backlog.skipByteOrderMark()) continue;
      this.hasDocument = true;
      if (skipper.isKnownInvalid()) {
        skipper.skip();
        continue;
      }
      const batch = matcher.readBatch();
      if (batch) {
        yield* batch;
        continue;
      }
      const { stoppedAt, windowStart, windowEnd } = matcher;
      if (stoppedAt < 0) break;
      if (backlog.lineEnd(stoppedAt) < windowEnd) {
        if (this.needsError || backlog.spansLines(stoppedAt, CUT_LINE_REACH)) break;
        skipper.skip();
      } else if (windowEnd < backlog.bytes.length && windowStart < backlog.at) matcher.dropWindow();
      else if (mayWait && backlog.size < RETRY_BYTES) return false;
      else break;
    }
    const mayEndAt = (end: number): boolean => !this.skips || backlog.isBlankToLineEnd(backlog.at + end);
    const scanner = this.scannerAt(backlog.placeAt(backlog.at));
    this.scan = new DocumentScan(checkingScan(scanner), this.isLines ? undefined : mayEndAt);
    return true;
  }

  private get needsError(): boolean {
    return this.rules.invalidLines === 'fail' || this.invalid.wantsError;
  }

  private scannerAt(origin: Place): Scanner {
    const scanner = new Scanner(this.rules.settings, framingOf(this.rules));
    scanner.origin = origin;
    return scanner;
  }

  /** Throws the error that a reader of one document has for it. */
  private rejectEmptyInput(): void {
    const scanner = new Scanner(this.rules.settings, 'document');
    scanner.origin = this.backlog.origin;
    scanner.push(NO_BYTES, true);
  }

  /** Gives up the present document: it throws the error, or skips the line. */
  private reject(error: unknown): void {
    if (!(error instanceof JSONDecodeError) || this.rules.invalidLines === 'fail') throw error;
    this.scan = undefined;
    this.isStreaming = false;
    this.skipper.skip(error);
  }

  /** Checks more of the document that is held. Returns false if it must wait for more bytes. */
  private *hold(isLast: boolean): Generator<Matches, boolean> {
    const { backlog, rules } = this;
    const { rest } = backlog;
    const scan = this.scan as DocumentScan;
    const origin = backlog.placeAt(backlog.at);
    let end: number;
    try {
      end = yield* scan.take(rest.subarray(scan.length), isLast);
    } catch (error) {
      if (!(error instanceof JSONDecodeError) || rules.framing !== 'any') this.reject(error);
      else if (!this.skips) this.reject(blameLine(error, rest, this.scannerAt(origin)));
      else if (error.lineno - origin.lineno <= CUT_LINE_REACH) this.reject(error);
      else this.scan = new BrokenStarts(rules.settings);
      return true;
    }
    if (end < 0 && (this.skips || rest.length <= this.holdBytes)) return false;
    if (end < 0) {
      this.startStreaming(origin);
    } else {
      this.scan = undefined;
      backlog.at += end;
      yield* this.matcher.readDocument(rest.subarray(0, end), origin);
    }
    return true;
  }

  /** Returns false if it must wait for more bytes. */
  private findBrokenStarts(search: BrokenStarts, isLast: boolean): boolean {
    const starts = search.take(this.backlog.rest.subarray(search.length), isLast);
    if (!starts) return false;
    this.scan = undefined;
    this.skipper.addBrokenStarts(starts);
    this.skipper.skip();
    return true;
  }

  private startStreaming(origin: Place): void {
    this.scan = new DocumentScan(this.matcher.stream(origin), this.isLines ? undefined : () => true);
    this.isStreaming = true;
  }

  /** Returns false if the document goes on after these bytes. */
  private *stream(isLast: boolean): Generator<Matches, boolean> {
    const { backlog } = this;
    const scan = this.scan as DocumentScan;
    const before = scan.length;
    let end: number;
    try {
      end = yield* scan.take(backlog.rest, isLast);
    } catch (error) {
      this.reject(error);
      return true;
    }
    backlog.at += (end < 0 ? scan.length : end) - before;
    if (end < 0) return false;
    this.scan = undefined;
    this.isStreaming = false;
    return true;
  }
}
