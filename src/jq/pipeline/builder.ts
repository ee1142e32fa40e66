// Builds a program's value from a match. Of an object, it builds only the members that the program can read.
import { Char } from '../../core/chars.js';
import { EXACT_DIGITS } from '../../core/numbers.js';
import type { DecodeSettings } from '../../decode/options.js';
import { Match, MatchKind, NO_LIMITS, WHOLE } from '../../query/match.js';
import { Captures } from '../../query/selection.js';
import { decodeChecked } from '../../stream/span.js';
import { WHOLE as ALL, type Reads } from '../analysis/reads.js';
import type { Tick } from '../values/budget.js';
import { valueSettings } from '../values/settings.js';
import type { JqObject, Value } from '../values/value.js';

const SETTINGS = valueSettings(NO_LIMITS);
/** From this size of text on, the heap is watched while its value is built. */
const WATCHED_BYTES = 1 << 20;
const CONTAINERS_PER_TICK = 1 << 12;
/** Beyond this, finding each capture costs more than building everything. */
const MAX_CAPTURES = 200;

/** A match from a reader that makes values itself. It has no text. */
export class BuiltMatch extends Match {
  built: Value = null;

  constructor() {
    super(new Float64Array(2));
  }
}

/** A captured value, and what is read of it. */
export interface Part {
  readonly capture: number;
  /** If it is an object: the members that are read, or undefined for all. */
  readonly members: readonly { readonly name: string; readonly part: Part }[] | undefined;
  /** If it is an array: whether any element is read. */
  readonly hasElements: boolean;
}

/**
 * In an object that is built in part to be edited, this key follows the members from the text. So it shows that the
 * object is partial, and which members have been added since. No program can name it.
 */
export const END_OF_OLD = Symbol('end of old members') as unknown as string;

const EVERYTHING: Part = { capture: WHOLE, members: undefined, hasElements: true };

function partFor(reads: Reads, keys: string[], captures: Captures): Part {
  const capture = captures.add(keys);
  if (reads === ALL) return { ...EVERYTHING, capture };
  const named = (): Part['members'] =>
    [...reads.members].map(([name, inner]) => ({ name, part: partFor(inner, [...keys, name], captures) }));
  return { capture, members: reads.everyMember ? undefined : named(), hasElements: reads.everyElement !== undefined };
}

/** Undefined unless the text is an integer that a double holds. */
function shortInteger(bytes: Uint8Array, start: number, end: number): number | undefined {
  if (end - start > EXACT_DIGITS) return undefined;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - Char.Zero;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  return value;
}

/** The value of valid JSON text. `tick` is told how many words that is about to take. */
export function valueOfText(bytes: Uint8Array, start: number, end: number, tick?: Tick): Value {
  const first = bytes[start];
  if (first === Char.LowerN) return null;
  if (first === Char.LowerT || first === Char.LowerF) return first === Char.LowerT;
  const integer = shortInteger(bytes, start, end);
  if (integer !== undefined) return integer;
  const text = bytes.subarray(start, end);
  return decodeChecked(text, tick && text.length >= WATCHED_BYTES ? watched(text, tick) : SETTINGS) as Value;
}

/** Settings whose hooks tick while containers are built. Scalars have no hook, so they are paid for in advance. */
function watched(text: Uint8Array, tick: Tick): DecodeSettings {
  let commas = 0;
  for (let at = 0; at < text.length; at++) if (text[at] === Char.Comma) commas++;
  tick(text.length / 8 + 2 * commas);
  let count = 0;
  const hook = <Container>(container: Container): Container => {
    if (++count % CONTAINERS_PER_TICK === 0) tick(0);
    return container;
  };
  return valueSettings({ ...NO_LIMITS, objectHook: hook, arrayHook: hook });
}

export class ValueBuilder {
  readonly root: Part;

  /** It adds the captures that it needs. With `marksParts`, each object that it builds in part gets `END_OF_OLD`. */
  constructor(
    reads: Reads,
    captures: Captures,
    private readonly marksParts = false,
  ) {
    const needed = new Captures();
    partFor(reads, [], needed);
    this.root = needed.list.length <= MAX_CAPTURES ? partFor(reads, [], captures) : EVERYTHING;
  }

  build(match: Match, tick: Tick | undefined): Value {
    if (match instanceof BuiltMatch) return match.built;
    // To delete the last of a repeated key from the text would bring back the one before it.
    const isWhole = match.kind === MatchKind.Skeleton || (this.marksParts && !match.hasDistinctKeys);
    return this.valueAt(match, isWhole ? EVERYTHING : this.root, tick);
  }

  private valueAt(match: Match, { capture, members, hasElements }: Part, tick: Tick | undefined): Value {
    const { bytes } = match;
    const start = match.start(capture);
    if (bytes[start] === Char.OpenBracket && !hasElements) return [];
    if (bytes[start] !== Char.OpenBrace || !members)
      return match.plainString(capture) ?? valueOfText(bytes, start, match.end(capture), tick);
    const object: JqObject = new Map();
    for (let i = 0; i < members.length; i++) {
      const { name, part } = members[i];
      if (match.has(part.capture)) object.set(name, this.valueAt(match, part, tick));
    }
    return this.marksParts ? object.set(END_OF_OLD, null) : object;
  }
}
