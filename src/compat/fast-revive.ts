// Most revivers use only a key and a value. Such a reviver cannot see a source, or change what is still to be walked,
// so nothing has to be recorded for it. That takes a fifth of the time or less.
import { fastPaths } from '../core/fast-paths.js';
import type { Members } from '../core/values.js';

type SimpleReviver = (key: string, value: unknown) => unknown;

/** The start of a function that has at most two parameters, which are plain names. */
const TWO_PARAMETERS = /^[\w$\s]*\([\w$\s]*(?:,[\w$\s]*)?\)/;
/** Every other way to reach the holder or the context. A name can be spelled with escapes, and Hermes keeps no source. */
const SEES_MORE = /\b(?:this|super|arguments|eval)\b|\\u|\[(?:native code|bytecode)\]/;

/** Whether a function's own text proves that it uses no more than a key and a value. */
export function fastReviveApplies(reviver: object): reviver is SimpleReviver {
  if (!fastPaths.enabled) return false;
  const code = Function.prototype.toString.call(reviver);
  return TWO_PARAMETERS.test(code) && !SEES_MORE.test(code);
}

export function fastRevive(key: string, value: unknown, reviver: SimpleReviver): unknown {
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) replace(value, i, reviver);
  else if (typeof value === 'object' && value !== null)
    for (const name of Object.keys(value)) replace(value, name, reviver);
  return reviver(key, value);
}

/** The member is the holder's own, so assigning to it is safe even if it is named `__proto__`. */
function replace(holder: object, key: string | number, reviver: SimpleReviver): void {
  const old = (holder as Members)[key];
  const value = fastRevive(`${key}`, old, reviver);
  if (value === undefined) delete (holder as Members)[key];
  else if (!Object.is(value, old)) (holder as Members)[key] = value;
}
