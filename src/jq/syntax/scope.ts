// The names that are visible at a point of a program.
import type { Binding, Definition, Parameter } from './tree.js';

export interface Scope {
  readonly outer: Scope | undefined;
  /** How it is written: `$x`, `f/2`, or `*x` for a label. A `$x` parameter has two names. */
  readonly names: string[];
  readonly target: Binding | Parameter | Definition;
  /** How many frames the environment has here. A definition adds none. */
  readonly frames: number;
}

export const withBinding = (outer: Scope | undefined, target: Binding, ...names: string[]): Scope => ({
  outer,
  names,
  target,
  frames: (outer?.frames ?? 0) + 1,
});

export const withDefinition = (outer: Scope | undefined, target: Definition): Scope => ({
  outer,
  names: [`${target.name}/${target.parameters.length}`],
  target,
  frames: outer?.frames ?? 0,
});

export function lookUp(scope: Scope | undefined, name: string): { target: Scope['target']; hops: number } | undefined {
  for (let entry = scope; scope && entry; entry = entry.outer) {
    if (entry.names.includes(name)) return { target: entry.target, hops: scope.frames - entry.frames };
  }
  return undefined;
}
