import { Char, codeAt } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import { type Members, setMember } from '../core/values.js';
import { fastKey } from './fast-string.js';
import * as faults from './faults.js';
import { Lexer } from './lexer.js';

/** Called before each value is read, with its depth, its key or index, and its offset. */
export type Visitor = (depth: number, key: string | number | undefined, pos: number) => void;

/** An array or object that is being read. */
interface Level {
  isArray: boolean;
  /** Where its elements, or its pairs for `objectPairsHook`, begin in `Parser.pending`. */
  base: number;
  /** An object's members so far. */
  members: Members | Map<string, unknown> | undefined;
  /** The key or index being read; undefined between members. */
  key: string | number | undefined;
}

/** The general parser, for any input and options. It keeps its own stack, so no depth of nesting can overflow the call stack. */
export class Parser extends Lexer {
  visit: Visitor | undefined = undefined;
  private depth = 0;
  /** Reused from one container to the next; only the first `depth` are open. */
  private readonly levels: Level[] = [];
  /** Elements wait here so that each array is allocated once, at its final size. */
  private readonly pending: unknown[] = [];
  protected pendingCount = 0;

  /** Reads a whole input: one value, with only white space around it. `readValue` replaces `valueAt`. */
  document(readValue?: () => unknown): unknown {
    this.peek();
    const value = readValue ? readValue() : this.valueAt(this.pos);
    if (this.peek() !== Char.End) this.unexpected(faults.EXTRA_DATA);
    return value;
  }

  /** Reads the value that starts exactly at `pos`. */
  valueAt(pos: number): unknown {
    this.pos = pos;
    try {
      return this.read();
    } catch (error) {
      // Without hooks, a RangeError can only be the engine's limit on a string, an array or a Map.
      if (error instanceof RangeError && !this.settings.hasHooks) this.fail(faults.tooLarge('A value'));
      throw error;
    }
  }

  protected path(): Path {
    return this.levels.slice(0, this.depth).flatMap((level) => level.key ?? []);
  }

  protected atRoot(): boolean {
    return this.depth === 0;
  }

  private read(): unknown {
    let code = codeAt(this.text, this.pos);
    for (;;) {
      this.visit?.(this.depth, this.levels[this.depth - 1]?.key, this.dropped + this.pos);
      let value: unknown;
      if (code === Char.Quote) {
        value = this.string();
      } else if (code === Char.OpenBracket || code === Char.OpenBrace) {
        const level = this.open(code === Char.OpenBracket);
        code = this.peek();
        if (code !== closer(level)) {
          code = this.startMember(level, code);
          continue;
        }
        value = this.close(level);
      } else {
        value = code <= Char.Nine ? this.number() : this.keyword();
      }

      for (;;) {
        if (this.depth === 0) return value;
        const level = this.levels[this.depth - 1];
        this.add(level, value);
        code = this.peek();
        if (code === Char.Comma) {
          code = this.nextMember(level);
          break;
        }
        if (code !== closer(level)) this.unexpected(faults.EXPECTING_COMMA);
        value = this.close(level);
      }
    }
  }

  private open(isArray: boolean): Level {
    const { maxDepth, exact, objectPairsHook, uniqueKeys } = this.settings;
    if (this.depth >= maxDepth) this.fail(faults.tooDeep(maxDepth));
    if (this.depth === this.levels.length) this.levels.push({ isArray, base: 0, members: undefined, key: undefined });
    const level = this.levels[this.depth++];
    level.isArray = isArray;
    level.base = this.pendingCount;
    // With `objectPairsHook`, a Map serves only to find repeated keys.
    if (!isArray) level.members = (objectPairsHook ? uniqueKeys : exact) ? new Map() : {};
    this.pos++;
    return level;
  }

  /** Moves from a comma to the next value, and returns that value's first character. */
  private nextMember(level: Level): number {
    const comma = this.dropped + this.pos++;
    const code = this.peek();
    if (code === closer(level)) {
      this.fail(level.isArray ? faults.ARRAY_TRAILING_COMMA : faults.OBJECT_TRAILING_COMMA, comma - this.dropped);
    }
    return this.startMember(level, code);
  }

  /** Reads an object's key and colon, and returns the first character of the value. */
  private startMember(level: Level, code: number): number {
    if (level.isArray) {
      level.key = this.pendingCount - level.base;
      return code;
    }
    if (code !== Char.Quote) this.unexpected(faults.EXPECTING_KEY);
    const start = this.dropped + this.pos;
    const key = (this.fast ? fastKey(this) : undefined) ?? this.string();
    level.key = key;
    if (this.settings.uniqueKeys) {
      const { members } = level;
      const repeated = members instanceof Map ? members.has(key) : Object.hasOwn(members as Members, key);
      if (repeated) this.fail(faults.duplicateKey(key), start - this.dropped);
    }
    if (this.peek() !== Char.Colon) this.unexpected(faults.EXPECTING_COLON);
    this.pos++;
    return this.peek();
  }

  protected add(level: Level, value: unknown): void {
    const { settings } = this;
    const key = level.key as string;
    level.key = undefined;
    if (level.isArray) {
      this.pending[this.pendingCount++] = value;
    } else if (settings.objectPairsHook) {
      this.pending[this.pendingCount++] = [key, value];
      if (settings.uniqueKeys) (level.members as Map<string, unknown>).set(key, value);
    } else if (settings.exact) {
      (level.members as Map<string, unknown>).set(key, value);
    } else {
      setMember(level.members as Members, key, value);
    }
  }

  private close(level: Level): unknown {
    const { arrayHook, objectHook, objectPairsHook } = this.settings;
    this.pos++;
    this.depth--;
    if (level.isArray) return arrayHook ? arrayHook(this.takePending(level)) : this.takePending(level);
    if (objectPairsHook) return objectPairsHook(this.takePending(level) as [string, unknown][]);
    return objectHook ? objectHook(level.members as Members) : level.members;
  }

  private takePending({ base }: Level): unknown[] {
    const taken = this.pending.slice(base, this.pendingCount);
    this.pendingCount = base;
    return taken;
  }
}

/** Finds the same errors as `Parser`, but keeps no values, so its memory does not grow with the document. */
export class Validator extends Parser {
  protected override add(level: Level): void {
    if (level.isArray) this.pendingCount++;
    else if (this.settings.uniqueKeys) super.add(level, null);
    level.key = undefined;
  }
}

const closer = (level: Level): number => (level.isArray ? Char.CloseBracket : Char.CloseBrace);
