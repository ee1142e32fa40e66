// Builds a value that is handed out while it grows. A container that has been handed out is copied before it changes,
// and so are those around it. All others are shared between snapshots.
import { type Members, setMember } from '../core/values.js';

export type Container = unknown[] | Members | Map<string, unknown>;
export type Key = string | number;

/** A container that is still open. */
interface Level {
  container: Container;
  /** Its own key in the container around it. */
  readonly key: Key;
  /** How many snapshots had been taken when `container` was made. */
  generation: number;
}

function copyOf(container: Container): Container {
  if (Array.isArray(container)) return container.slice();
  return container instanceof Map ? new Map(container) : { ...container };
}

function assign(container: Container, key: Key, value: unknown): void {
  if (Array.isArray(container)) container[key as number] = value;
  else if (container instanceof Map) container.set(key as string, value);
  else setMember(container, key as string, value);
}

export class SnapshotBuilder {
  /** Whether the value differs from the last snapshot. */
  hasChanged = false;
  private root: unknown;
  private readonly levels: Level[] = [];
  private generation = 0;

  /** The value so far, which will never change. */
  snapshot(): unknown {
    this.generation++;
    this.hasChanged = false;
    return this.root;
  }

  /** Sets a member of the innermost open container or, if there is none, the root. */
  set(key: Key, value: unknown): void {
    this.hasChanged = true;
    let member = value;
    for (let depth = this.levels.length - 1; depth >= 0; depth--) {
      const level = this.levels[depth];
      const isShared = level.generation < this.generation;
      if (isShared) level.container = copyOf(level.container);
      assign(level.container, this.levels[depth + 1]?.key ?? key, member);
      if (!isShared) return;
      level.generation = this.generation;
      member = level.container;
    }
    this.root = member;
  }

  open(key: Key, container: Container): void {
    this.set(key, container);
    this.levels.push({ container, key, generation: this.generation });
  }

  close(): void {
    this.levels.pop();
  }
}
