// Objects of one kind repeat their keys in one order. So a key's bytes, and the sorted order of a set
// of keys, are each worked out once.
import { type Output, type Snippet, snippetOf } from './output.js';

const KEYS_KEPT = 2048;
const LONGEST_KEPT = 64;
const PLAIN_KEY = /^[ !#-[\]-~]*$/;

interface KnownKey {
  readonly key: string | undefined;
  /** The key in quotes, and the separator after it. */
  readonly snippet: Snippet;
  /** The last two keys that followed it, which save even the look-up. */
  next: KnownKey | undefined;
  other: KnownKey | undefined;
}

export class KeyCache {
  private readonly separator: string;
  private readonly known = new Map<string, KnownKey>();
  private last: KnownKey = { key: undefined, snippet: snippetOf(''), next: undefined, other: undefined };

  constructor(separator: string) {
    this.separator = separator;
  }

  /** Called between values, so that one with endless keys fills the cache only once. */
  makeRoom(): void {
    if (this.known.size < KEYS_KEPT) return;
    this.known.clear();
    this.last.next = undefined;
    this.last.other = undefined;
  }

  /** Writes a key and its separator, or declines. */
  write(output: Output, key: string): boolean {
    let entry = this.last.next;
    if (entry === undefined || entry.key !== key) {
      entry = this.find(key);
      if (entry === undefined) return false;
    }
    this.last = entry;
    output.snippet(entry.snippet);
    return true;
  }

  private find(key: string): KnownKey | undefined {
    const { last } = this;
    const entry = last.other?.key === key ? last.other : (this.known.get(key) ?? this.add(key));
    last.other = last.next;
    last.next = entry;
    return entry;
  }

  private add(name: string): KnownKey | undefined {
    if (this.known.size >= KEYS_KEPT || name.length > LONGEST_KEPT || !PLAIN_KEY.test(name)) return undefined;
    // The engine's own copy of a name compares by address, and is no view of a larger text.
    const [key] = Object.keys({ [name]: 0 });
    const entry = { key, snippet: snippetOf(`"${key}"${this.separator}`), next: undefined, other: undefined };
    this.known.set(key, entry);
    return entry;
  }
}

const SHAPES_KEPT = 1024;
const SHAPES_PER_KEY = 8;

/** The sorted orders of lists of keys, for the length of one call. */
export class OrderCache {
  private readonly byLastKey = new Map<unknown, [keys: unknown[], sorted: number[]][]>();

  get(keys: unknown[]): number[] | undefined {
    for (const [known, sorted] of this.byLastKey.get(keys[keys.length - 1]) ?? []) {
      let same = known.length === keys.length;
      for (let i = 0; same && i < keys.length; i++) same = known[i] === keys[i];
      if (same) return sorted;
    }
    return undefined;
  }

  set(keys: unknown[], sorted: number[]): void {
    if (this.byLastKey.size >= SHAPES_KEPT) this.byLastKey.clear();
    const others = this.byLastKey.get(keys[keys.length - 1]) ?? [];
    this.byLastKey.set(keys[keys.length - 1], [[keys, sorted], ...others.slice(0, SHAPES_PER_KEY - 1)]);
  }
}
