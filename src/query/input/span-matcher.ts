// The general engine of a query. It takes any path, and documents of any size, through the splitters of `items`.

import { compactFormatter } from '../../cli/query/print/formats.js';
import type { Printer } from '../../cli/query/print/printer.js';
import { CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { shorten } from '../../core/paths.js';
import type { Place } from '../../core/place.js';
import type { Fault } from '../../decode/faults.js';
import type { Steps } from '../../io/steps.js';
import { isSimplePath, type Query } from '../../jsonpath/query.js';
import { errorAt } from '../../stream/diagnostics.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import type { Span } from '../../stream/span.js';
import { ItemSplitter } from '../../stream/split/item-splitter.js';
import { QuerySplitter } from '../../stream/split/query-splitter.js';
import { slices } from '../../stream/utf8.js';
import { CaptureFinder } from '../capture-finder.js';
import type { Plan } from '../path-program.js';
import type { Push } from './document-scan.js';
import { matchingFor } from '../kernel-filter.js';
import { FastMatcher } from './kernel-matcher.js';

/** A larger result is printed as it arrives, if nothing has to look at it first. */
const HELD_RESULT_BYTES = 1 << 20;

/** After a record separator, a number counts only once white space has followed it. */
const NEWLINE = Uint8Array.of(Char.Newline);

const repeatedName = (name: string): Fault => [
  `Repeated key ${JSON.stringify(shorten(name))} replaces a value that is already read, as its document is too large to hold`,
  'duplicate-key',
];

/** Restates an error of a printer, which knows no place in the input. Any other error is returned as it is. */
export const placed = (error: unknown, place: Place): unknown =>
  error instanceof JSONDecodeError
    ? errorAt([error.msg, error.code], { place, text: '', index: 0 }, [], error.hint)
    : error;

export class Selector {
  private readonly fast: FastMatcher | undefined;
  private readonly finder: CaptureFinder;
  private readonly queries: readonly Query[];

  constructor(
    private readonly plan: Plan,
    private readonly printer: Printer,
  ) {
    this.fast = plan.filter || plan.fields ? FastMatcher.open('results', matchingFor(plan, [])) : undefined;
    this.queries = [plan.path];
    this.finder = new CaptureFinder(plan.queriesAt([]), plan.settings);
  }

  /** Starts on documents at `origin`. A repeated key that the path names is an error, as its first value may be printed. */
  open(origin: Place): { scanner: Scanner; push: Push } {
    const { path, settings, request } = this.plan;
    const options = { isTextOnly: true, onRepeatedName: request.isSelect ? undefined : repeatedName };
    const Splitter = isSimplePath(path) ? ItemSplitter : QuerySplitter;
    const splitter = new Splitter(this.queries, { settings }, request.isSelect ? 'lines' : 'sequence', options);
    splitter.scanner.origin = origin;
    return { scanner: splitter.scanner, push: (bytes, isLast) => this.push(splitter, bytes, isLast) };
  }

  /** Takes whole, valid documents that repeat no key. */
  *takeDistinct(text: Uint8Array, origin: Place): Steps {
    const { push } = this.open(origin);
    for (const slice of slices(text, CHUNK_BYTES)) yield* push(slice, false);
    yield* push(NEWLINE, true);
  }

  /** Takes whole, valid documents. Formatting them first leaves only the last value of each repeated key. */
  *take(text: Uint8Array, origin: Place): Steps {
    const { path, request } = this.plan;
    if (path.length === 0 || request.isSelect) return yield* this.takeDistinct(text, origin);
    const { push } = this.open(origin);
    const format = compactFormatter({
      *write(bytes) {
        for (const slice of slices(bytes, CHUNK_BYTES)) yield* push(slice, false);
      },
      *close() {},
    });
    try {
      yield* format(text);
      yield* format(NEWLINE);
      yield* format(undefined);
    } catch (error) {
      throw placed(error, origin);
    }
  }

  private *push(splitter: ItemSplitter | QuerySplitter, bytes: Uint8Array, isLast: boolean): Steps {
    const { printer } = this;
    if (printer.isDone) return;
    for (const spans of splitter.spans(bytes, isLast)) {
      for (const span of spans) {
        try {
          this.print(span);
          if (printer.isFull) yield* printer.flush();
        } catch (error) {
          throw placed(error, span.origin);
        }
        if (printer.isDone) return;
      }
    }
    const cut = splitter instanceof ItemSplitter && printer.takesParts ? splitter.unfinished : undefined;
    if (!cut?.copy || cut.size < Math.min(HELD_RESULT_BYTES, this.plan.settings.maxBytes / 2)) return;
    try {
      printer.addPart(cut.copy.takeBytes(), cut.link);
      yield* printer.flush();
    } catch (error) {
      throw placed(error, splitter.scanner.origin);
    }
  }

  private print(span: Span): void {
    const { fast, plan, printer } = this;
    const text = span.bytes();
    if (fast?.readValue(text)) {
      fast.result.link = span.link;
      fast.forEach(printer.add);
      return;
    }
    const result = this.finder.find(text);
    result.link = span.link;
    printer.add(result, !plan.filter);
  }
}
