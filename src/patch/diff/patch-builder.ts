// Turns changes into a JSON Patch.
import { isObject, keysOf, memberOf } from '../objects.js';
import { type Operation, pointerStep } from '../operations.js';
import type { Change, Listener, Place } from './changes.js';

/** Pointers are built on those of their parents, so that they share their memory. */
function pointerTo(place: Place): string {
  const steps: Place[] = [];
  for (let step = place; step.pointer === undefined; step = step.parent as Place) steps.push(step);
  for (const step of steps.reverse()) step.pointer = (step.parent as Place).pointer + pointerStep(step.key);
  return place.pointer as string;
}

function operationFor(change: Change): Operation {
  const path = pointerTo(change.place);
  if (change.op === 'remove') return { op: change.op, path };
  if (change.op === 'move') return { op: change.op, from: pointerTo(change.from), path };
  return { op: change.op, path, value: change.value };
}

/** About how many characters an operation takes, without its value. */
const OPERATION_LENGTH = 40;

/** Whether a value has fewer scalars than `limit`. A long string counts as several. It reads no more than it must. */
function isSmallerThan(value: unknown, limit: number): boolean {
  const waiting = [value];
  let size = 0;
  // The bound on `read` is for a cycle, and for deep nesting.
  for (let read = 0; waiting.length > 0; read++) {
    const part = waiting.pop();
    const members = Array.isArray(part) ? part : isObject(part) ? keysOf(part).map((key) => memberOf(part, key)) : [];
    if (members.length === 0) size += typeof part === 'string' ? Math.ceil((part.length + 1) / OPERATION_LENGTH) : 1;
    if (size + waiting.length + members.length >= limit || read > 4 * limit) return false;
    for (const member of members) waiting.push(member);
  }
  return true;
}

const MIN_CHANGES_TO_REPLACE = 3;

/** An array, or an element of one, in which most values differ is replaced whole: that is shorter. */
export class PatchBuilder implements Listener {
  readonly patch: Operation[] = [];
  changes = 0;
  /** For each open array or object, the numbers of operations and of changes before it. */
  private readonly starts: [operations: number, changes: number][] = [];

  /** @param mayReplace False if some differences are to be left out, which a whole new value would bring in. */
  constructor(private readonly mayReplace: boolean) {}

  change(change: Change): void {
    this.patch.push(operationFor(change));
    this.changes++;
  }

  enter(): void {
    this.starts.push([this.patch.length, this.changes]);
  }

  leave(place: Place, value: unknown): void {
    const [operations, earlier] = this.starts.pop() as [number, number];
    const changes = this.changes - earlier;
    if (!this.mayReplace || changes < MIN_CHANGES_TO_REPLACE || this.patch.length - operations < 2) return;
    if (!(Array.isArray(value) || typeof place.key === 'number') || !isSmallerThan(value, 2 * changes)) return;
    this.patch.length = operations;
    this.patch.push({ op: 'replace', path: pointerTo(place), value });
  }
}
