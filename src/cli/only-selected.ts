import type { Listener, Token } from '../stream/listener.js';
import type { Scanner } from '../stream/scanner.js';
import type { Pattern } from '../stream/segments.js';
import { type Selection, Selector } from '../stream/selector.js';

/** What the command does about a path that matches nothing. */
export interface Watching {
  readonly required?: boolean;
  readonly onMatch?: () => void;
}

/** Shows a listener only the values at a plain JSONPath, as if each were a document. */
export function onlySelected(scanner: Scanner, pattern: Pattern, inner: Listener, watching: Watching): Listener {
  return new OnlySelected(scanner, pattern, inner, watching);
}

class OnlySelected implements Listener, Selection {
  private readonly inner: Listener;
  private readonly onMatch: Watching['onMatch'];
  private readonly selector: Selector;
  /** How many values are open, from the selected one inwards. */
  private open = 0;
  private isSelected = false;

  constructor(scanner: Scanner, pattern: Pattern, inner: Listener, { required, onMatch }: Watching) {
    this.onMatch = onMatch;
    this.inner = inner;
    this.selector = new Selector(scanner, [pattern], this, false, required);
  }

  /** On the way to a selected value, the selector must see inside each container. */
  get whole(): Listener['whole'] {
    return this.isSelected ? this.inner.whole : undefined;
  }

  get members(): Listener['members'] {
    return this.isSelected ? this.inner.members : undefined;
  }

  select(): void {
    this.isSelected = true;
    this.onMatch?.();
  }

  deselect(): void {
    this.isSelected = false;
  }

  begin(at: number, byte: number): boolean {
    const leadsOn = !this.isSelected && this.selector.begin(at, byte);
    if (!this.isSelected) return leadsOn;
    this.open++;
    return this.inner.begin(at, byte);
  }

  beginKey(): void {
    if (this.isSelected) this.inner.beginKey();
  }

  text(token: Token, start: number, end: number, isComplete: boolean): void {
    if (this.isSelected) this.inner.text(token, start, end, isComplete);
  }

  end(at: number): void {
    if (this.isSelected) {
      this.inner.end(at);
      this.open--;
    }
    if (this.open === 0) this.selector.end(at);
  }

  endChunk(at: number): void {
    this.inner.endChunk(at);
  }
}
