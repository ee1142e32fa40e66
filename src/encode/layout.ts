import { type ByteBuffer, type Snippet, snippetOf } from '../core/byte-buffer.js';
import { type CachedKey, KeyCache } from './fast-keys.js';
import type { EncodeSettings } from './options.js';

/** Levels of indentation that are kept ready. Deeper lines add the rest one level at a time. */
export const READY_LEVELS = 32;
const MAX_CACHED_STYLE_LENGTH = 64;
const MAX_CACHED_LAYOUTS = 8;

type Style = Pick<EncodeSettings, 'indent' | 'itemSeparator' | 'keySeparator'>;

/** Writes what stands between values: separators, newlines and indentation. */
export class Layout {
  readonly style: Style;
  readonly isIndented: boolean;
  readonly afterKey: Snippet;
  readonly keys = new KeyCache();
  readonly afterItem: Snippet;
  readonly oneLevel: Snippet;
  /** The results of `gap`, two for each depth. */
  readonly #gaps: Snippet[] = [];

  constructor({ indent, itemSeparator, keySeparator }: Style) {
    this.style = { indent, itemSeparator, keySeparator };
    this.isIndented = indent !== undefined;
    this.afterKey = snippetOf(keySeparator);
    this.afterItem = snippetOf(itemSeparator);
    this.oneLevel = snippetOf(indent ?? '');
  }

  /** Starts a member of a container that is `depth` levels in. */
  startMember(output: ByteBuffer, depth: number, isFirst: boolean): void {
    if (this.isIndented) this.#newLine(output, depth + 1, isFirst);
    else if (!isFirst) output.snippet(this.afterItem);
  }

  /** `startMember`, and then a key with its separator. */
  startCachedMember(output: ByteBuffer, depth: number, isFirst: boolean, key: CachedKey): void {
    if (this.isIndented) this.#newLine(output, depth + 1, isFirst);
    output.snippet(this.label(key, isFirst));
  }

  /** A key and its separator. Without indentation, the gap before it is part of this, which saves a write. */
  label(cached: CachedKey, isFirst: boolean): Snippet {
    if (isFirst || this.isIndented) return cached.alone ?? this.#addLabel(cached, 'alone', '');
    return cached.following ?? this.#addLabel(cached, 'following', this.style.itemSeparator);
  }

  #addLabel(cached: CachedKey, kind: 'alone' | 'following', gap: string): Snippet {
    cached[kind] = snippetOf([gap, cached.key, this.style.keySeparator].join('"'));
    return cached[kind];
  }

  /** Ends a container that is `depth` levels in. */
  close(output: ByteBuffer, depth: number, isEmpty: boolean, bracket: number): void {
    if (!isEmpty && this.isIndented) this.#newLine(output, depth, true);
    output.byte(bracket);
  }

  /** What stands before a member that is up to `READY_LEVELS` in. A closing bracket counts as a first member. */
  gap(depth: number, isFirst: boolean): Snippet {
    const index = 2 * depth + (isFirst ? 0 : 1);
    return index < this.#gaps.length ? this.#gaps[index] : this.#addGaps(index);
  }

  #addGaps(index: number): Snippet {
    const gaps = this.#gaps;
    const { indent, itemSeparator } = this.style;
    while (gaps.length <= index) {
      const line = indent === undefined ? '' : `\n${indent.repeat(gaps.length / 2)}`;
      gaps.push(snippetOf(line), snippetOf(itemSeparator + line));
    }
    return gaps[index];
  }

  #newLine(output: ByteBuffer, depth: number, isFirst: boolean): void {
    const ready = Math.min(depth, READY_LEVELS);
    output.snippet(this.gap(ready, isFirst));
    if (depth > ready && this.style.indent)
      for (let level = ready; level < depth; level++) output.snippet(this.oneLevel);
  }
}

const recent: Layout[] = [];

/** Making a layout costs more than encoding a small value, so the last few are kept. */
export function layoutFor(style: Style): Layout {
  const { indent, itemSeparator, keySeparator } = style;
  for (const layout of recent) {
    const known = layout.style;
    if (known.indent === indent && known.itemSeparator === itemSeparator && known.keySeparator === keySeparator) {
      layout.keys.makeRoom();
      return layout;
    }
  }
  const layout = new Layout(style);
  const size = (indent?.length ?? 0) + itemSeparator.length + keySeparator.length;
  if (size <= MAX_CACHED_STYLE_LENGTH && recent.unshift(layout) > MAX_CACHED_LAYOUTS) recent.pop();
  return layout;
}
