// Reads the documents of one input, and has their results printed. Each document takes the first way that will do:
//   1. The kernel reads it, with many others.
//   2. The scanner checks it while it is held, and then the general engine takes it whole.
//   3. It is too large to hold, so the general engine takes it as it arrives.

import type { Printer } from '../../cli/query/print/printer.js';
import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import type { Place } from '../../core/place.js';
import { type Fault, inputError, tooManyBytes } from '../../decode/faults.js';
import { HOLD_BYTES } from '../../io/pass.js';
import type { Steps } from '../../io/steps.js';
import { isSimplePath, keysOf, type Query } from '../../jsonpath/query.js';
import { QueryLimit, Spacing } from '../../kernel/query-contract.js';
import type { PathLink } from '../../stream/path-link.js';
import { Scanner } from '../../stream/scan/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../../stream/utf8.js';
import { WHOLE } from '../match.js';
import type { Plan } from '../path-program.js';
import { Backlog } from './backlog.js';
import { asLineError } from './bad-lines.js';
import { DocumentScan } from './document-scan.js';
import { matchingFor } from '../kernel-filter.js';
import { FastMatcher } from './kernel-matcher.js';
import { placed, Selector } from './span-matcher.js';

/** The kernel starts a document afresh each time that more of it arrives, but only up to this size. */
const RETRY_BYTES = 1 << 18;
/** Stands for ill-formed bytes in a line that is to be skipped. JSON allows it nowhere. */
const NUL = Uint8Array.of(0);
const NOT_BROKEN = -1;
/** Selects nothing, but leads through every object, so that the kernel declines any repeated key. */
const EVERYWHERE: Query = [{ selectors: [], isDescendant: true }];

export class DocumentReader {
  readonly backlog = new Backlog();
  private readonly fast: FastMatcher | undefined;
  /** Whether `fast` finds the results, or only checks. */
  private readonly isFastPath: boolean;
  private selector: Selector | undefined;
  /** Where in the backlog the kernel's window starts and ends. */
  private windowStart = 0;
  private windowEnd = 0;
  /** The document that has begun, in the second or the third way. */
  private scan: DocumentScan | undefined;
  private isStreaming = false;
  /** The indentation of a skipped line that opened a bracket, while the lines under it go by. */
  private brokenIndent = NOT_BROKEN;

  constructor(
    private readonly plan: Plan,
    private readonly printer: Printer,
    private readonly holdBytes: number = HOLD_BYTES,
  ) {
    const { path, request } = plan;
    const keys = keysOf(path);
    // The kernel does not say which member `*` has taken.
    this.isFastPath = request.output === 'paths' ? keys !== undefined : isSimplePath(path);
    const spacing = request.isSelect ? Spacing.OwnLine : request.skipsInvalid ? Spacing.WholeLines : Spacing.Any;
    const matching = this.isFastPath ? matchingFor(plan, path) : { queries: [EVERYWHERE], settings: plan.settings };
    this.fast = FastMatcher.open('documents', { ...matching, spacing });
    if (this.fast)
      this.fast.result.link = keys?.reduce((parent: PathLink | undefined, key) => ({ parent, key }), undefined);
  }

  /** Whether it has dealt with all that it was given, so that another reader could go on from here. */
  get isIdle(): boolean {
    return this.backlog.isEmpty && !this.scan && this.brokenIndent === NOT_BROKEN;
  }

  /** Whether a document that has begun is being held, and `release` would let its results out. */
  get isHolding(): boolean {
    return !this.backlog.isEmpty && !this.isStreaming && !this.plan.request.skipsInvalid;
  }

  private get general(): Selector {
    this.selector ??= new Selector(this.plan, this.printer);
    return this.selector;
  }

  get isDone(): boolean {
    return this.printer.isDone;
  }

  /** Takes the next pieces, of which undefined is the end of the input. @throws JSONDecodeError */
  *pushAll(pieces: Iterable<Piece | undefined>): Steps {
    for (const piece of pieces) if (!this.isDone) yield* this.push(piece);
  }

  private *push(piece: Piece | undefined): Steps {
    if (!piece || !isFault(piece)) yield* this.take(piece ?? NO_BYTES, !piece, Boolean(piece));
    else if (this.plan.request.skipsInvalid) yield* this.take(NUL, false, true);
    else yield* this.failAtEnd(piece);
  }

  /** Takes the document that is being held as it arrives from now on. */
  *release(): Steps {
    yield* this.take(NO_BYTES, false, false);
    if (this.scan && !this.isStreaming) this.startStreaming(this.backlog.origin);
    yield* this.take(NO_BYTES, false, false);
  }

  private *failAtEnd(fault: Fault): Steps {
    yield* this.take(NO_BYTES, false, false);
    if (!this.printer.isDone) throw (this.scan?.scanner ?? this.scannerAt(this.backlog.origin)).errorAtEnd(fault);
  }

  /** With `mayWait`, the start of a document may be left for the kernel to read with the next bytes. */
  private *take(bytes: Uint8Array, isLast: boolean, mayWait: boolean): Steps {
    const { backlog, printer } = this;
    const { request, settings } = this.plan;
    backlog.add(bytes, request.skipsInvalid && !isLast);
    this.windowEnd = 0;
    while (!printer.isDone && (this.scan || (yield* this.startDocument(mayWait)))) {
      if (!(yield* this.isStreaming ? this.stream(isLast) : this.hold(isLast))) break;
    }
    yield* printer.flush();
    if (request.skipsInvalid && backlog.size > settings.maxBytes && !printer.isDone) {
      throw placed(inputError(tooManyBytes(settings.maxBytes)), backlog.placeAt(backlog.at));
    }
    backlog.drop();
  }

  /** Goes on to the first document that needs the scanner. Returns false if the bytes run out before that. */
  private *startDocument(mayWait: boolean): Steps<boolean> {
    const { backlog, fast } = this;
    const { isSelect, skipsInvalid } = this.plan.request;
    for (;;) {
      backlog.skipSpace();
      if (backlog.at === backlog.bytes.length || this.printer.isDone) return false;
      if (!isSelect && backlog.skipByteOrderMark()) continue;
      if (this.isUnderBrokenLine()) {
        this.skipLine();
        continue;
      }
      if (!fast) break;
      if (yield* this.readFast(fast)) continue;
      if (fast.hasDeclined) break;
      const stop = this.windowStart + fast.stoppedAt;
      if (backlog.lineEnd(stop) < this.windowEnd) {
        if (!skipsInvalid || backlog.lineEnd(backlog.at) < stop) break;
        this.skipLine();
      } else if (this.windowEnd < backlog.bytes.length && this.windowStart < backlog.at) {
        this.windowEnd = 0;
      } else if (mayWait && backlog.size < RETRY_BYTES) {
        return false;
      } else {
        break;
      }
    }
    const mayEndAt = (end: number): boolean => !skipsInvalid || backlog.isBlankToLineEnd(backlog.at + end);
    this.scan = new DocumentScan(this.scannerAt(backlog.placeAt(backlog.at)), isSelect ? undefined : mayEndAt);
    return true;
  }

  /** Returns whether the kernel has read any document. */
  private *readFast(fast: FastMatcher): Steps<boolean> {
    const { backlog, printer } = this;
    const { at, bytes } = backlog;
    if (at >= this.windowEnd) {
      this.windowStart = at;
      this.windowEnd = Math.min(bytes.length, at + QueryLimit.Window);
      fast.load(bytes.subarray(at, this.windowEnd));
    }
    const end = this.windowStart + fast.read(at - this.windowStart);
    if (end === at) return false;
    backlog.at = end;
    if (!this.isFastPath) {
      yield* this.general.takeDistinct(bytes.subarray(at, end), backlog.placeAt(at));
      return true;
    }
    try {
      fast.forEach(printer.add);
    } catch (error) {
      throw placed(error, backlog.placeAt(this.windowStart + fast.result.start(WHOLE)));
    }
    if (printer.isFull) yield* printer.flush();
    return true;
  }

  private scannerAt(origin: Place): Scanner {
    const scanner = new Scanner(this.plan.settings, this.plan.request.isSelect ? 'lines' : 'sequence');
    scanner.origin = origin;
    return scanner;
  }

  /** Checks more of the document that is held. Returns false if it must wait for more bytes. */
  private *hold(isLast: boolean): Steps<boolean> {
    const { backlog } = this;
    const { rest } = backlog;
    const { isSelect, skipsInvalid } = this.plan.request;
    const scan = this.scan as DocumentScan;
    const origin = backlog.placeAt(backlog.at);
    let end: number;
    try {
      end = yield* scan.take(rest.subarray(scan.length), isLast);
    } catch (error) {
      if (!(error instanceof JSONDecodeError) || isSelect) throw error;
      if (!skipsInvalid) throw asLineError(error, rest, this.scannerAt(origin));
      this.scan = undefined;
      this.skipLine();
      return true;
    }
    if (end < 0 && (skipsInvalid || rest.length <= this.holdBytes)) return false;
    if (end < 0) {
      this.startStreaming(origin);
    } else {
      this.scan = undefined;
      backlog.at += end;
      yield* this.general.take(rest.subarray(0, end), origin);
    }
    return true;
  }

  private startStreaming(origin: Place): void {
    const { scanner, push } = this.general.open(origin);
    this.scan = new DocumentScan(scanner, this.plan.request.isSelect ? undefined : () => true, push);
    this.isStreaming = true;
  }

  /** Returns false if the document goes on after these bytes. */
  private *stream(isLast: boolean): Steps<boolean> {
    const { backlog } = this;
    const scan = this.scan as DocumentScan;
    const before = scan.length;
    const end = yield* scan.take(backlog.rest, isLast);
    backlog.at += (end < 0 ? scan.length : end) - before;
    if (end < 0) return false;
    this.scan = undefined;
    this.isStreaming = false;
    return true;
  }

  /** The inside of a broken, indented document must not be taken for documents. */
  private isUnderBrokenLine(): boolean {
    if (this.brokenIndent === NOT_BROKEN) return false;
    const { backlog } = this;
    const first = backlog.bytes[backlog.at];
    const isCloser = first === Char.CloseBrace || first === Char.CloseBracket;
    if (isCloser || backlog.blanksBefore(backlog.at) > this.brokenIndent) return true;
    this.brokenIndent = NOT_BROKEN;
    return false;
  }

  private skipLine(): void {
    const { backlog } = this;
    const { tally } = this.printer;
    tally.skippedLines++;
    tally.firstSkipped ??= backlog.placeAt(backlog.at).lineno;
    const end = backlog.lineEnd(backlog.at);
    const last = backlog.bytes[end - backlog.blanksBefore(end) - 1];
    const opens = last === Char.OpenBrace || last === Char.OpenBracket;
    if (opens && this.brokenIndent === NOT_BROKEN) this.brokenIndent = backlog.blanksBefore(backlog.at);
    backlog.at = end;
  }
}
