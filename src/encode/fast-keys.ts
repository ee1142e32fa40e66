// Objects of one kind repeat their keys in one order, so each key's text is worked out once.

import type { Snippet } from '../core/byte-buffer.js';
import { isVerbatimText } from './escapes.js';

const MAX_KEYS = 2048;
const MAX_KEY_LENGTH = 64;

export interface CachedKey {
  readonly key: string;
  /** The key in quotes, and the separator after it. `Layout` fills this in when it is first needed. */
  alone: Snippet | undefined;
  /** The same, after the separator that ends the member before. */
  following: Snippet | undefined;
  /** Its `Prefix` on the writing kernel's tape, or 0. */
  prefix: number;
  /** The last two keys that came after it. They are tried before the table is. */
  next: CachedKey | undefined;
  other: CachedKey | undefined;
}

export class KeyCache {
  readonly #entries = new Map<string, CachedKey>();
  #last = this.#add('');

  /** Called only between documents, so that one with endless keys fills the cache only once. Returns true if it was emptied. */
  makeRoom(): boolean {
    if (this.#entries.size < MAX_KEYS) return false;
    this.#entries.clear();
    this.#last = this.#add('');
    return true;
  }

  /** Declines a key that is long or needs an escape, and a new one when the cache is full. */
  get(key: string): CachedKey | undefined {
    let entry = this.#last.next;
    if (entry === undefined || entry.key !== key) entry = this.#find(key);
    if (entry !== undefined) this.#last = entry;
    return entry;
  }

  #find(key: string): CachedKey | undefined {
    const last = this.#last;
    let entry = last.other?.key === key ? last.other : this.#entries.get(key);
    if (!entry && this.#entries.size < MAX_KEYS && key.length <= MAX_KEY_LENGTH && isVerbatimText(key))
      entry = this.#add(key);
    last.other = last.next;
    last.next = entry;
    return entry;
  }

  #add(name: string): CachedKey {
    // Once it has been a property's name, a string compares by address, and keeps no larger text alive.
    const [key] = Object.keys({ [name]: 0 });
    const entry = { key, alone: undefined, following: undefined, prefix: 0, next: undefined, other: undefined };
    this.#entries.set(key, entry);
    return entry;
  }
}
