// InternalizeJSONProperty of ECMA-262. The native one cannot be used: the reviver would find rounded integers in
// `this`, and older engines give it no source.
import { Char } from '../core/chars.js';
import { detach } from '../core/strings.js';
import { type Members, setMember } from '../core/values.js';
import { Parser } from '../decode/parser.js';
import { lengthOf } from './conversions.js';
import { AS_NATIVE } from './settings.js';

/** The third argument of a reviver. */
export interface ReviverContext {
  /** The JSON text of a string, number, boolean or null that no earlier call has replaced. */
  readonly source?: string;
}

/** Returns what replaces a value, or undefined to remove it. It is a method's type, so `value` may be narrowed. */
export type Reviver = {
  method(this: Record<string, unknown>, key: string, value: unknown, context: ReviverContext): unknown;
}['method'];

/** A value as it was read, before the reviver could change it. */
interface Original {
  value: unknown;
  /** Its index in the text. */
  readonly start: number;
  /** Those of its elements or members, by index or key. */
  readonly members: Record<string | number, Original> | undefined;
}

function readOriginals(text: string): Original {
  const parser = new Parser(text, AS_NATIVE);
  const open: Original[] = [];
  parser.visit = (depth, key, start) => {
    const code = text.charCodeAt(start);
    const members = code === Char.OpenBracket ? [] : code === Char.OpenBrace ? {} : undefined;
    open[depth] = { value: undefined, start, members };
    if (depth === 0) return;
    const siblings = open[depth - 1].members as Members;
    if (typeof key === 'number') siblings[key] = open[depth];
    else setMember(siblings, key as string, open[depth]);
  };
  addValues(parser.document(), open[0]);
  return open[0];
}

function addValues(value: unknown, original: Original): void {
  original.value = value;
  const { members } = original;
  if (Array.isArray(members)) for (let i = 0; i < members.length; i++) addValues((value as unknown[])[i], members[i]);
  else if (members) for (const key of Object.keys(members)) addValues((value as Members)[key], members[key]);
}

/** The text of the string, number or keyword at `start`. The parser reads it again, to find its end. */
function sourceAt(parser: Parser, start: number): string {
  parser.valueAt(start);
  return detach(parser.text.slice(start, parser.pos));
}

/** Reads valid JSON, and has the reviver replace each value, innermost first. */
export function revive(text: string, reviver: Reviver): unknown {
  const sources = new Parser(text, AS_NATIVE);

  function walk(holder: Members, key: string | number, atKey: Original | undefined): unknown {
    const value = holder[key];
    const original = atKey && Object.is(atKey.value, value) ? atKey : undefined;
    const members = original?.members;
    if (Array.isArray(value)) {
      for (let i = 0, length = lengthOf(value); i < length; i++) replace(value, i, members);
    } else if (typeof value === 'function' || (typeof value === 'object' && value !== null)) {
      for (const name of Object.keys(value)) replace(value, name, members);
    }
    const context = original && !members ? { source: sourceAt(sources, original.start) } : {};
    return Reflect.apply(reviver, holder, [`${key}`, value, context]);
  }

  function replace(holder: object, key: string | number, members: Original['members']): void {
    const value = walk(holder as Members, key, members && Object.hasOwn(members, key) ? members[key] : undefined);
    // Neither throws if the reviver has frozen the holder.
    if (value === undefined) Reflect.deleteProperty(holder, key);
    else Reflect.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
  }

  const root = readOriginals(text);
  return walk({ '': root.value }, '', root);
}
