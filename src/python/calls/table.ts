// The names that the option `calls` lets a text use. Nothing is looked up anywhere else.
import type { Callee } from './callee.js';
import { dateCalls } from './dates.js';
import { numpyCalls } from './numpy.js';
import { standardCalls } from './standard.js';

/**
 * Makes the value of a call from its arguments. Keyword arguments, if there are any, come last as one object.
 * It is declared as a method so that you may give the parameters the types that you expect.
 */
export type CallHandler = { handle(...args: unknown[]): unknown }['handle'];

/** True for the built-in names, or your own names in addition. */
export type Calls = boolean | Readonly<Record<string, CallHandler>>;

let builtIns: Map<string, Callee> | undefined;

/** Each name is known with its module and without, since a repr may have either. */
function makeBuiltIns(): Map<string, Callee> {
  const numpy = numpyCalls();
  const modules = Object.entries({ ...dateCalls(), ...standardCalls(), numpy, np: numpy });
  return new Map(
    modules.flatMap(([module, callees]) =>
      Object.entries(callees).flatMap(([name, callee]): [string, Callee][] => [
        [name, callee],
        [`${module}.${name}`, callee],
      ]),
    ),
  );
}

export function calleeFor(name: string, calls: Calls): Callee | undefined {
  if (!calls) return undefined;
  if (calls === true || !Object.hasOwn(calls, name)) {
    builtIns ??= makeBuiltIns();
    return builtIns.get(name);
  }
  const handler = calls[name];
  return {
    isConstant: true,
    run: (positional, keywords) => handler(...positional, ...(keywords.size > 0 ? [Object.fromEntries(keywords)] : [])),
  };
}
