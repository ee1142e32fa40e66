// The general engine of the input stage. It takes any path, and documents of any size, through the scanner.
import { shorten } from '../../core/paths.js';
import { type Place, START } from '../../core/place.js';
import type { Fault } from '../../decode/faults.js';
import { isSimplePath, type Query } from '../../jsonpath/query.js';
import { MatchFlag } from '../../kernel/query-contract.js';
import type { PathLink } from '../../stream/path-link.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import { Span } from '../../stream/span.js';
import { QuerySplitter } from '../../stream/split/query-splitter.js';
import { isFault, NO_BYTES } from '../../stream/utf8.js';
import { CaptureFinder, trieOf } from '../capture-finder.js';
import { type Match, type Matches, MatchKind, matchWithoutCaptures, oneMatch } from '../match.js';
import { type Matcher, type PlaceMap, queriesFor, type Scan, type Selection } from '../selection.js';
import { KernelMatcher } from './kernel-matcher.js';
import { framingOf, type InputRules, type MatchReader } from './rules.js';
import { type Found, type Members, TextSplitter } from './text-splitter.js';

/** A larger match is passed on as it arrives, if the selection takes parts. */
const HELD_MATCH_BYTES = 1 << 20;

const repeatedName = (name: string): Fault => [
  `Repeated key ${JSON.stringify(shorten(name))} replaces a value that is already read, as its document is too large to hold`,
  'duplicate-key',
];

function linkOf({ list, link: parent }: Members): PathLink | undefined {
  let link = parent;
  for (let step = 0; step < list.depth; step++) link = { parent: link, key: list.keyAt(step) };
  return link;
}

export class SpanMatcher implements Matcher {
  private readonly queries: readonly [Query];
  /** These find the captures in a match. */
  private readonly kernel: KernelMatcher | undefined;
  private readonly finder: CaptureFinder | undefined;
  private readonly plain = matchWithoutCaptures();
  /** The kernel filters only once the program has seen a match, from which it takes a sample. */
  private flags = MatchFlag.DeclineRepeats;

  /** With `kind` `Element`, each document ends with its skeleton. */
  constructor(
    private readonly rules: InputRules,
    private readonly selection: Selection,
    private readonly kind = MatchKind.Value,
  ) {
    const { path, captures, filter } = selection;
    this.queries = [path];
    if (captures.length === 1 && !filter) return;
    this.kernel = KernelMatcher.open(queriesFor(captures, []), rules.settings, filter);
    this.finder = new CaptureFinder(trieOf(captures), rules.settings);
  }

  close(): void {
    this.kernel?.close();
  }

  /** Starts on documents at `origin`. If the last value of a key counts, it is an error to repeat one that the path names. */
  open(origin: Place, toInput?: PlaceMap): Scan {
    const { queries, rules } = this;
    const { required, takesParts } = this.selection;
    const { settings, repeatedKeys } = rules;
    const onRepeatedName = repeatedKeys === 'last' ? repeatedName : undefined;
    const options = { required, takesParts, onRepeatedName, hasSkeletons: this.kind === MatchKind.Element };
    const splitter = isSimplePath(queries[0])
      ? new TextSplitter(queries, settings, framingOf(rules), options)
      : new QuerySplitter(queries, { settings }, framingOf(rules), options);
    splitter.scanner.origin = origin;
    return { scanner: splitter.scanner, push: (bytes, isLast) => this.push(splitter, bytes, isLast, toInput) };
  }

  private *push(
    splitter: TextSplitter | QuerySplitter,
    bytes: Uint8Array,
    isLast: boolean,
    toInput: PlaceMap = (place) => place,
  ): Generator<Matches> {
    const { scanner } = splitter;
    for (const found of splitter.spans(bytes, isLast)) yield this.cursor(found, scanner, toInput);
    const cut = splitter instanceof TextSplitter && this.selection.takesParts ? splitter.unfinished : undefined;
    if (!cut?.copy || cut.size < Math.min(HELD_MATCH_BYTES, this.rules.settings.maxBytes / 2)) return;
    const part = this.plain.setText(cut.copy.takeBytes());
    yield oneMatch(Object.assign(part, { kind: MatchKind.Part, link: cut.link, place: () => toInput(scanner.origin) }));
  }

  private cursor(all: readonly Found[], scanner: Scanner, toInput: PlaceMap): Matches {
    const { needsPaths } = this.selection;
    let index = 0;
    let found = all[0];
    const place = (): Place => {
      if (found instanceof Span) return toInput(found.origin);
      return toInput(found instanceof Uint8Array ? scanner.chunk.placeAt(0) : found.chunk.placeAt(found.list.start));
    };
    const next = (): Match | undefined => {
      while (index < all.length) {
        found = all[index];
        let match: Match | undefined;
        if (found instanceof Uint8Array) {
          index++;
          return Object.assign(this.plain.setText(found), { kind: MatchKind.Skeleton, place });
        }
        if (found instanceof Span) {
          index++;
          const text = found.bytes();
          match = this.capture(text, 0, text.length, found.link);
        } else if (found.list.next()) {
          match = this.capture(
            found.chunk.bytes,
            found.list.start,
            found.list.end,
            needsPaths ? linkOf(found) : undefined,
          );
        } else index++;
        if (!match) continue;
        match.place = place;
        return match;
      }
      return undefined;
    };
    return { next };
  }

  /** Finds the captures in a match. Returns undefined if the kernel's filter drops it. */
  private capture(bytes: Uint8Array, start: number, end: number, link: PathLink | undefined): Match | undefined {
    const { kernel, finder } = this;
    let match: Match | undefined;
    if (finder) {
      const text = bytes.subarray(start, end);
      match = kernel?.readValue(text, this.flags) ? kernel.next() : finder.find(text);
      this.flags |= MatchFlag.Filter;
    } else match = this.plain.setText(bytes, start, end);
    if (!match) return undefined;
    match.kind = this.kind;
    match.link = link;
    return match;
  }
}

/** A reader of one document. It holds nothing back, so each match comes out as soon as it has ended. */
export function streamingReader(rules: InputRules, selection: Selection): MatchReader {
  const matcher = new SpanMatcher(rules, selection);
  const { scanner, push } = matcher.open(START);
  return {
    get place() {
      return scanner.origin;
    },
    read(piece) {
      if (piece && isFault(piece)) throw scanner.errorAtEnd(piece);
      return push(piece ?? NO_BYTES, !piece);
    },
    close: () => matcher.close(),
  };
}
