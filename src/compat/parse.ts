import { fastParse } from '../decode/engine.js';
import { Content } from '../decode/input.js';
import { Parser } from '../decode/parser.js';
import { fastRevive, fastReviveApplies } from './fast-revive.js';
import { type Reviver, revive } from './revive.js';
import { AS_NATIVE } from './settings.js';

/** The engine reports invalid text, since callers test for its own error, as in `error.name === 'SyntaxError'`. */
const check = (text: string): void => void JSON.parse(text);

function read(text: string): unknown {
  const found = fastParse(new Content(text), AS_NATIVE);
  if (found) return found[0];
  check(text);
  return new Parser(text, AS_NATIVE).document();
}

/**
 * `JSON.parse`, except that an integer which is not safe as a `number` is a `bigint`. `Value` is not checked.
 * @throws SyntaxError, the engine's own.
 * @example parse('{"id": 9007199254740993}') // { id: 9007199254740993n }
 */
export function parse<Value = unknown>(text: string, reviver?: Reviver): Value;
export function parse(input: string, reviver?: Reviver): unknown {
  const text = `${input}`;
  if (typeof reviver !== 'function') return read(text);
  if (fastReviveApplies(reviver)) return fastRevive('', read(text), reviver);
  check(text);
  return revive(text, reviver);
}
