import type { Query } from '../jsonpath/query.js';
import type { KernelReader } from '../stream/scan/kernel-reader.js';
import type { Listener } from '../stream/scan/listener.js';
import type { Scanner } from '../stream/scan/scanner.js';
import type { Token } from '../stream/scan/tokens.js';
import { PathMatcher, type Selection } from '../stream/select/path-matcher.js';

/** What the command does about a path that matches nothing. */
export interface Watching {
  readonly required?: boolean;
  readonly onMatch?: () => void;
}

export interface SelectionListener extends Listener {
  /** Takes a whole selected value that the kernel has checked. Nothing else is then reported on it. */
  checked?(start: number, end: number): void;
}

/** Shows a listener only the values at a simple path, as if each were a document. */
export function onlySelected(scanner: Scanner, pattern: Query, inner: SelectionListener, watching: Watching): Listener {
  return new OnlySelected(scanner, pattern, inner, watching);
}

class OnlySelected implements Listener, Selection {
  readonly runs: Selection['runs'];
  private readonly inner: SelectionListener;
  private readonly onMatch: Watching['onMatch'];
  private readonly selector: PathMatcher;
  /** How many values are open, from the selected one inwards. */
  private open = 0;
  private isSelected = false;

  constructor(scanner: Scanner, pattern: Query, inner: SelectionListener, { required, onMatch }: Watching) {
    this.onMatch = onMatch;
    this.inner = inner;
    this.runs = inner.checked && { needsTape: false, take: (reader) => this.takeRun(reader.matches()) };
    this.selector = new PathMatcher(scanner, [pattern], this, false, required);
  }

  /** On the way to a selected value, the selector must see inside each container. */
  get fastValue(): Listener['fastValue'] {
    return this.isSelected ? this.inner.fastValue : undefined;
  }

  fastMembers(reader: KernelReader, at: number): boolean {
    return (this.isSelected ? this.inner : this.selector).fastMembers?.(reader, at) === true;
  }

  /** assembly/reader/matches.ts describes the list. */
  private takeRun(matches: Int32Array): void {
    if (matches.length > 0) this.onMatch?.();
    for (let at = 0; at < matches.length; at += 3 + 2 * matches[at + 2])
      this.inner.checked?.(matches[at], matches[at + 1]);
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
