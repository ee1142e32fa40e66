import { Char } from '../../core/chars.js';
import type { Path } from '../../core/paths.js';
import { textOf } from '../utf8.js';

/** An array or object that the scanner is in. */
export interface Level {
  /** The bracket that ends it. */
  closer: number;
  /** The index of the current member. */
  index: number;
  /** The offsets of the current key in the chunk. Few keys are ever needed, so they are decoded lazily. */
  keyStart: number;
  keyEnd: number;
  /** The key once it is decoded, or its text from earlier chunks while it is unfinished. */
  key: string | undefined;
}

/** A key that is only skipped is truncated to about this length, which is enough for an error's path. */
const SKIPPED_KEY_LENGTH = 1 << 12;
const SHORT_KEY = 12;

/** The text of a short ASCII key, without the cost of a call to `TextDecoder`. */
function keyText(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) {
    if (end - start > SHORT_KEY || bytes[at] > Char.Delete) return textOf(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** The escapes have been checked. Without `strict`, raw control characters may occur between them. */
const unescaped = (text: string): string =>
  text.includes('\\') ? text.replace(/\\(?:u....|.)/g, (spelling) => JSON.parse(`"${spelling}"`)) : text;

/** Decodes a valid JSON string, or a part of one. `start` and `end` exclude the quotes. */
export const decodeString = (bytes: Uint8Array, start: number, end: number): string =>
  unescaped(keyText(bytes, start, end));

/** The stack of open containers, with the current member of each. */
export class Nesting {
  depth = 0;
  private readonly levels: Level[] = [];
  /** Levels below this one have not changed in the current chunk. */
  private settled = 0;

  open(closer: number): Level {
    if (this.depth === this.levels.length) this.levels.push({ closer, index: 0, keyStart: -1, keyEnd: 0, key: '' });
    const level = this.levels[this.depth++];
    level.closer = closer;
    level.index = 0;
    level.keyStart = -1;
    return level;
  }

  get innermost(): Level | undefined {
    return this.depth > 0 ? this.levels[this.depth - 1] : undefined;
  }

  /** Returns the level that is now innermost. */
  close(): Level | undefined {
    if (--this.depth < this.settled) this.settled = this.depth;
    return this.innermost;
  }

  /** Adds a part of a key that spans chunks. */
  extendKey(level: Level, bytes: Uint8Array, end: number, isSkipped: boolean): void {
    const text = level.key ?? '';
    if (!isSkipped || text.length < SKIPPED_KEY_LENGTH) level.key = text + keyText(bytes, level.keyStart, end);
    level.keyStart = 0;
    level.keyEnd = 0;
  }

  /** The current key or index of the container at `depth`. */
  keyAt(depth: number, bytes: Uint8Array): string | number {
    const level = this.levels[depth];
    if (level.closer === Char.CloseBracket) return level.index;
    if (level.keyStart >= 0) {
      level.key = unescaped((level.key ?? '') + keyText(bytes, level.keyStart, level.keyEnd));
      level.keyStart = -1;
    }
    return level.key as string;
  }

  path(length: number, bytes: Uint8Array): Path {
    return Array.from({ length }, (_, depth) => this.keyAt(depth, bytes));
  }

  /** Decodes the keys of the outermost `count` levels, before their chunk is released. */
  keepKeys(count: number, bytes: Uint8Array): void {
    for (let depth = Math.max(this.settled - 1, 0); depth < count; depth++) this.keyAt(depth, bytes);
    this.settled = this.depth;
  }
}
