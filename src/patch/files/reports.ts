// Writes changes as lines for a person, or as a JSON Patch.
import { ByteBuffer } from '../../core/byte-buffer.js';
import { printable } from '../../core/errors.js';
import { formatKey } from '../../core/paths.js';
import { encodeText } from '../../encode/engine.js';
import { encodeSettings } from '../../encode/options.js';
import { bytesOf } from '../../stream/utf8.js';
import { type Change, type Listener, type Place, stepsTo } from '../diff/changes.js';
import { PatchBuilder } from '../diff/patch-builder.js';
import { filterFor } from '../diff/record-keys.js';

type Side = 'oldKey' | 'newKey';
type LineOf = (side: Side, index: number) => number;

export interface Report extends Listener {
  readonly changes: number;
  /** Says that the elements of the root are the records of a sequence. They are named by their id, or else their line. */
  nameRecords?(lineOf?: LineOf): void;
  /** What has been written since the last call. It is valid until the next change. */
  take(isLast: boolean): Uint8Array;
}

const ONE_LINE = /* @__PURE__ */ encodeSettings({ ensureAscii: false, maxDepth: Infinity });

/** The escapes of `printable` mean the same in JSON. */
const spell = (value: unknown): string => printable(encodeText(value, ONE_LINE));

const enum Colour {
  Removed = 31,
  Added = 32,
  Changed = 33,
}

export class Listing implements Report {
  changes = 0;
  private hasRecords = false;
  private lineOf: LineOf | undefined;
  private readonly bytes = new ByteBuffer();

  constructor(
    private readonly key: string | undefined,
    private readonly hasColour: boolean,
  ) {}

  nameRecords(lineOf?: LineOf): void {
    this.hasRecords = true;
    this.lineOf = lineOf;
  }

  change(change: Change): void {
    this.changes++;
    this.bytes.append(bytesOf(`${this.lineFor(change)}\n`));
  }

  take(): Uint8Array {
    return this.bytes.takeBytes();
  }

  private lineFor(change: Change): string {
    const paint = (colour: Colour, text: string): string => (this.hasColour ? `\x1b[${colour}m${text}\x1b[0m` : text);
    const name = this.nameOf(change.place, change.op === 'remove' ? 'oldKey' : 'newKey');
    switch (change.op) {
      case 'add':
        return paint(Colour.Added, `+ ${name}: ${spell(change.value)}`);
      case 'remove':
        return paint(Colour.Removed, `- ${name}: ${spell(change.old)}`);
      case 'move':
        return `${paint(Colour.Changed, `> ${name}:`)} moved from ${this.nameOf(change.from, 'oldKey')}`;
      case 'replace': {
        const [old, value] = [paint(Colour.Removed, spell(change.old)), paint(Colour.Added, spell(change.value))];
        return `${paint(Colour.Changed, `~ ${name}:`)} ${old} -> ${value}`;
      }
    }
  }

  /** The JSONPath of a place. In a sequence, that starts at a record, which is named before it. */
  private nameOf(place: Place, side: Side): string {
    const steps = stepsTo(place);
    const record = this.hasRecords ? steps.shift() : undefined;
    const filter = ({ id }: Place): string | undefined => (id === undefined ? id : filterFor(this.key as string, id));
    const segment = (step: Place): string => {
      const key = step[side];
      return typeof key === 'string' ? formatKey(key) : `[${step.id === undefined ? key : `?${filter(step)}`}]`;
    };
    const path = `$${steps.map(segment).join('')}`;
    if (!record) return printable(path);
    const name = filter(record) ?? `line ${this.lineOf?.(side, record[side] as number)}`;
    return printable(steps.length > 0 ? `${name}: ${path}` : name);
  }
}

/** An array with one operation on each line. */
export class PatchReport extends PatchBuilder implements Report {
  private readonly bytes = new ByteBuffer();
  private isOpen = false;

  take(isLast: boolean): Uint8Array {
    for (const operation of this.patch.splice(0)) {
      this.bytes.append(bytesOf(`${this.isOpen ? ',' : '['}\n  ${spell(operation)}`));
      this.isOpen = true;
    }
    if (isLast) this.bytes.ascii(this.isOpen ? '\n]\n' : '[]\n');
    return this.bytes.takeBytes();
  }
}
