// Finds the matches in whole documents: with the kernel if it can, and otherwise with the general engine. Where the last
// value of a repeated key counts, documents that may have one are first rewritten by the formatter, which drops the others.
import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { JSONDecodeError, placeOf, relocate } from '../../core/errors.js';
import { type Place, START } from '../../core/place.js';
import { Rewriter } from '../../format/sequence.js';
import { isSimplePath, keysOf, type Query } from '../../jsonpath/query.js';
import { MatchFlag, QueryLimit, Spacing } from '../../kernel/query-contract.js';
import { Chunk, type Counter } from '../../stream/chunk.js';
import type { PathLink } from '../../stream/path-link.js';
import { slices } from '../../stream/utf8.js';
import { type Matches, WHOLE } from '../match.js';
import { type Matcher, type PlaceMap, queriesFor, type Scan, type Selection } from '../selection.js';
import type { Backlog } from './backlog.js';
import { KernelMatcher } from './kernel-matcher.js';
import { framingOf, type InputRules } from './rules.js';
import { SpanMatcher } from './span-matcher.js';

/** Selects nothing, but leads through every object, so that the kernel declines any repeated key. */
const EVERYWHERE: Query = [{ selectors: [], isDescendant: true }];
const NEWLINE = Uint8Array.of(Char.Newline);

/** Takes the parts of a text of whole, valid documents, in which a repeated key needs no care. */
function* readAll(
  matcher: Matcher,
  parts: Iterable<Uint8Array>,
  origin: Place,
  toInput?: PlaceMap,
): Generator<Matches> {
  const { push } = matcher.open(origin, toInput);
  try {
    for (const part of parts) for (const slice of slices(part, CHUNK_BYTES)) yield* push(slice, false);
    // After a record separator, a number counts only once white space has followed it.
    yield* push(NEWLINE, true);
  } catch (error) {
    if (!toInput || !(error instanceof JSONDecodeError)) throw error;
    throw relocate(error, { place: toInput(placeOf(error)), excerpt: { text: '', index: 0 } });
  }
}

export class DocumentMatcher {
  /** The range of the backlog that the kernel has loaded. */
  windowStart = 0;
  windowEnd = 0;
  private readonly kernel: KernelMatcher | undefined;
  /** Whether the kernel finds the matches, or only checks the documents. */
  private readonly kernelMatches: boolean;
  private readonly spacing: Spacing;
  private readonly repeatFlag: MatchFlag;
  /** The kernel filters only once the program has seen a match, from which it takes a sample. */
  private filterFlag = 0;
  private spanMatcher: SpanMatcher | undefined;
  private largeMatcher: Matcher | undefined;
  private rewriter: Rewriter | undefined;
  private readonly rewritten = new ByteBuffer();

  constructor(
    private readonly rules: InputRules,
    private readonly selection: Selection,
    private readonly backlog: Backlog,
  ) {
    const { path, captures, filter, required, needsPaths } = selection;
    const keys = keysOf(path);
    // The kernel does not say which member `*` has taken, nor which names are absent.
    this.kernelMatches = !required && (needsPaths ? keys !== undefined : isSimplePath(path));
    this.kernel = this.kernelMatches
      ? KernelMatcher.open(queriesFor(captures, path), rules.settings, filter)
      : KernelMatcher.open([rules.repeatedKeys === 'last' ? EVERYWHERE : []], rules.settings);
    if (this.kernel)
      this.kernel.match.link = keys?.reduce((parent: PathLink | undefined, key) => ({ parent, key }), undefined);
    const whole = rules.invalidLines === 'fail' ? Spacing.Any : Spacing.WholeLines;
    this.spacing = rules.framing === 'lines' ? Spacing.OwnLine : whole;
    this.repeatFlag = rules.repeatedKeys === 'last' ? MatchFlag.DeclineRepeats : (0 as MatchFlag);
  }

  private get large(): Matcher | undefined {
    this.largeMatcher ??= this.selection.large?.(this.rules.settings, framingOf(this.rules));
    return this.largeMatcher;
  }

  /** Starts on a document that is too large to hold. */
  stream(origin: Place): Scan {
    return this.large?.open(origin, () => origin) ?? this.general.open(origin);
  }

  private get general(): SpanMatcher {
    this.spanMatcher ??= new SpanMatcher(this.rules, this.selection);
    return this.spanMatcher;
  }

  close(): void {
    this.kernel?.close();
    this.spanMatcher?.close();
    this.largeMatcher?.close();
  }

  /** The kernel counts the lines in its window, which saves copying them to another. */
  readonly counter: Counter = (from, to) =>
    from >= this.windowStart && to <= this.windowEnd
      ? this.kernel?.count(from - this.windowStart, to - this.windowStart)
      : undefined;

  /** Call this when the backlog has changed. */
  dropWindow(): void {
    this.windowStart = this.windowEnd = 0;
  }

  /** After `readBatch` has read nothing: where in the backlog the next document is invalid or cut off, or -1 if unknown. */
  get stoppedAt(): number {
    return !this.kernel || this.kernel.hasDeclined ? -1 : this.windowStart + this.kernel.stoppedAt;
  }

  /** Reads as many documents from the backlog as the kernel can. Returns their matches, or undefined if it read none. */
  readBatch(): Iterable<Matches> | undefined {
    const { kernel, backlog, spacing } = this;
    if (!kernel) return undefined;
    const { at, bytes } = backlog;
    if (at >= this.windowEnd) {
      this.windowStart = at < CHUNK_BYTES && bytes.length <= QueryLimit.Window ? 0 : at;
      this.windowEnd = Math.min(bytes.length, this.windowStart + QueryLimit.Window);
      kernel.load(bytes.subarray(this.windowStart, this.windowEnd));
    }
    const { windowStart } = this;
    backlog.at = windowStart + kernel.read(at - windowStart, spacing, this.repeatFlag | this.filterFlag);
    if (backlog.at > at) {
      if (this.kernelMatches) return this.rows(kernel, (offset) => backlog.placeAt(windowStart + offset));
      return this.readDistinct(bytes.subarray(at, backlog.at), backlog.placeAt(at));
    }
    if (!kernel.hasDeclined || !this.repeatFlag) return undefined;
    backlog.at = windowStart + kernel.check(at - windowStart, spacing);
    if (backlog.at === at) return undefined;
    const starts: number[] = [];
    for (let match = kernel.next(); match; match = kernel.next()) starts.push(windowStart + match.start(WHOLE));
    return this.readRewritten(kernel, bytes.subarray(at, backlog.at), ({ lineno }) =>
      backlog.placeAt(starts[lineno - 1]),
    );
  }

  private rows(kernel: KernelMatcher, placeAt: (offset: number) => Place): Iterable<Matches> {
    const { match } = kernel;
    match.place = () => placeAt(match.start(WHOLE));
    if (kernel.hasMatches) this.filterFlag = MatchFlag.Filter;
    return [kernel];
  }

  /** Takes one valid document that the scanner has checked. */
  readDocument(text: Uint8Array, origin: Place): Iterable<Matches> {
    const large = text.length > Math.min(QueryLimit.Window, this.rules.holdBytes ?? Infinity) ? this.large : undefined;
    if (!large && (this.selection.path.length === 0 || !this.repeatFlag)) return this.readDistinct(text, origin);
    return readAll(large ?? this.general, this.rewrite(text), START, () => origin);
  }

  private *readDistinct(text: Uint8Array, origin: Place): Generator<Matches> {
    if (!this.selection.required || this.spacing !== Spacing.OwnLine)
      return yield* readAll(this.general, [text], origin);
    // A line that lacks a name gives nothing, so its matches wait for its end.
    const { push } = this.general.open(origin);
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = text.indexOf(Char.Newline, start) + 1 || text.length;
      yield* [...push(text.subarray(start, end), text[end - 1] !== Char.Newline)];
    }
  }

  private *readRewritten(kernel: KernelMatcher, original: Uint8Array, toInput: PlaceMap): Generator<Matches> {
    for (const part of this.rewrite(original)) this.rewritten.append(part);
    const chunk = new Chunk(this.rewritten.takeBytes(), START);
    let end = 0;
    if (this.kernelMatches && chunk.bytes.length <= QueryLimit.Window) {
      this.dropWindow();
      kernel.load(chunk.bytes);
      end = kernel.read(0, Spacing.Any, this.filterFlag);
      yield* this.rows(kernel, (offset) => toInput(chunk.placeAt(offset)));
    }
    const rest = chunk.bytes.subarray(end);
    if (rest.length > NEWLINE.length) yield* readAll(this.general, [rest], chunk.placeAt(end), toInput);
  }

  /** The documents of `text`, one to a line, in parts. */
  private *rewrite(text: Uint8Array): Generator<Uint8Array> {
    this.rewriter ??= new Rewriter();
    for (const slice of slices(text, QueryLimit.Window)) yield this.rewriter.push(slice);
    yield this.rewriter.push(NEWLINE);
  }
}
