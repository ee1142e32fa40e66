// What a comparison reports.
import type { Path } from '../../core/paths.js';

/** Where a value is. The root has no parent. */
export interface Place {
  readonly parent: Place | undefined;
  /** Its key or index in the old value, and in the new. One that is only in one of them has the same twice. */
  readonly oldKey: string | number;
  readonly newKey: string | number;
  /** Its key or index once the changes that were reported before have been made. */
  readonly key: string | number;
  /** For an element that was matched by a member: the value of that. */
  readonly id?: unknown;
  /** Its JSON Pointer, once that has been asked for. */
  pointer?: string;
}

export const placeIn = (
  parent: Place | undefined,
  key: string | number,
  oldKey = key,
  newKey = key,
  id?: unknown,
): Place => ({
  parent,
  oldKey,
  newKey,
  key,
  id,
  pointer: parent ? undefined : '',
});

export const ROOT: Place = /* @__PURE__ */ placeIn(undefined, '');

/** The places that lead to `place`, without the root. */
export function stepsTo(place: Place): Place[] {
  const steps: Place[] = [];
  for (let step = place; step.parent; step = step.parent) steps.push(step);
  return steps.reverse();
}

export const pathTo = (place: Place, side: 'oldKey' | 'newKey'): Path => stepsTo(place).map((step) => step[side]);

export type Change =
  | { op: 'add'; place: Place; value: unknown }
  | { op: 'remove'; place: Place; old: unknown }
  | { op: 'replace'; place: Place; old: unknown; value: unknown }
  | { op: 'move'; place: Place; from: Place };

export interface Listener {
  change(change: Change): void;
  /** Called around the changes in an array or object. `value` is the new one. */
  enter?(): void;
  leave?(place: Place, value: unknown): void;
}

/** An array, or records that are read when they are asked for. */
export interface List {
  readonly length: number;
  at(index: number): unknown;
}
