import { Char } from '../core/chars.js';
import { shorten } from '../core/paths.js';
import type { Fault } from '../decode/faults.js';
import { Layout } from '../encode/layout.js';
import type { EncodeSettings } from '../encode/options.js';
import { Output } from '../encode/output.js';
import { type Listener, Token } from '../stream/listener.js';
import type { Scanner } from '../stream/scanner.js';
import { WholeFormatter } from './fast-format.js';
import { HeldMembers } from './held-members.js';
import { KeyTable } from './key-table.js';
import { copyBytes, StringRespeller, writeFloat, writeInteger } from './respell.js';

export interface FormatSettings {
  readonly encode: EncodeSettings;
  readonly rawNumbers: boolean;
  readonly colour: boolean;
  /** How much of an open object is held back, in case a later key repeats one in it. */
  readonly holdBytes: number;
  /** How much may be held where it must be: for sorting, or once a key has repeated. */
  readonly maxBytes: number;
}

/** The colours of `python -m json.tool`. */
const KEY = '\x1b[1m';
const STRING = '\x1b[32m';
const NUMBER = '\x1b[33m';
const KEYWORD = '\x1b[1;34m';
const RESET = '\x1b[0m';

/** An array or object that is being written. */
interface Container {
  closer: number;
  isEmpty: boolean;
  /** Its first member in `held`. */
  first: number;
  /** The length of the separator and indentation between its members. */
  gap: number;
  /** The keys of members that have been let go. */
  released: KeyTable | undefined;
}

/** Writes what `dumps(loads(text, { exact: true }))` would, token by token, without building the value. */
export class Formatter implements Listener {
  private readonly scanner: Scanner;
  private readonly settings: FormatSettings;
  private readonly output = new Output();
  private readonly layout: Layout;
  private readonly strings: StringRespeller;
  private readonly held: HeldMembers;
  private readonly containers: Container[] = [];
  private depth = 0;
  private inScalar = false;
  private inKey = false;
  /** The parts of a number that a chunk has cut. */
  private readonly number = new Output();
  private holdBytes: number;
  readonly whole: Listener['whole'];

  constructor(scanner: Scanner, settings: FormatSettings) {
    this.scanner = scanner;
    this.settings = settings;
    this.layout = new Layout(settings.encode);
    this.strings = new StringRespeller(this.output, settings.encode.ensureAscii);
    this.held = new HeldMembers(this.output, 1 + (settings.colour ? KEY.length : 0));
    this.holdBytes = settings.holdBytes;
    this.whole = settings.colour ? undefined : this.wholeWriter();
  }

  private wholeWriter(): Listener['whole'] {
    const { output, layout, strings, held } = this;
    const { encode, rawNumbers } = this.settings;
    const formatter = new WholeFormatter({ output, layout, strings, held, rawNumbers, sortKeys: encode.sortKeys });
    return (start, end) => {
      this.startValue();
      formatter.write(this.scanner.chunk, start, end, this.depth);
      if (this.depth === 0) output.byte(Char.Newline);
    };
  }

  /** In an object, the key has started the member. */
  private startValue(): void {
    const { containers, depth } = this;
    if (depth > 0 && containers[depth - 1].closer === Char.CloseBracket) this.startMember(containers[depth - 1]);
  }

  begin(_at: number, byte: number): boolean {
    const { output, containers } = this;
    this.startValue();
    if (byte === Char.OpenBracket || byte === Char.OpenBrace) {
      const closer = byte === Char.OpenBracket ? Char.CloseBracket : Char.CloseBrace;
      containers[this.depth++] = { closer, isEmpty: true, first: this.held.count, gap: 0, released: undefined };
      output.byte(byte);
      return true;
    }
    this.inScalar = true;
    if (this.settings.colour) output.ascii(byte === Char.Quote ? STRING : byte >= Char.LowerF ? KEYWORD : NUMBER);
    if (byte === Char.Quote) output.byte(byte);
    return true;
  }

  beginKey(): void {
    this.startMember(this.containers[this.depth - 1]);
    this.held.begin();
    this.inKey = true;
    if (this.settings.colour) this.output.ascii(KEY);
    this.output.byte(Char.Quote);
  }

  private startMember(container: Container): void {
    const before = this.output.length;
    this.layout.startMember(this.output, this.depth - 1, container.isEmpty);
    container.gap = this.output.length - before;
    container.isEmpty = false;
  }

  text(token: Token, start: number, end: number, isComplete: boolean): void {
    const { output, number } = this;
    const { chunk } = this.scanner;
    if (token === Token.String) {
      this.strings.write(chunk, start, end, isComplete);
      if (isComplete) this.endString();
    } else if (token === Token.Word || this.settings.rawNumbers) {
      copyBytes(output, chunk.view, start, end);
    } else if (isComplete && number.length === 0) {
      (token === Token.Integer ? writeInteger : writeFloat)(output, chunk.view, start, end);
    } else {
      number.append(chunk.bytes.subarray(start, end));
      if (number.length > this.settings.maxBytes) throw this.scanner.error(this.tooMuch('A number'));
      if (!isComplete) return;
      (token === Token.Integer ? writeInteger : writeFloat)(output, number.view, 0, number.length);
      number.length = 0;
    }
  }

  private endString(): void {
    const { output } = this;
    if (this.inKey) this.held.endKey();
    output.byte(Char.Quote);
    if (!this.inKey) return;
    this.inKey = false;
    if (this.settings.colour) output.ascii(RESET);
    output.snippet(this.layout.afterKey);
  }

  end(): void {
    if (this.inScalar) {
      this.inScalar = false;
      if (this.settings.colour) this.output.ascii(RESET);
    } else {
      const container = this.containers[--this.depth];
      if (container.closer === Char.CloseBrace) this.settle(container);
      this.layout.close(this.output, this.depth, container.isEmpty, container.closer);
    }
    if (this.depth === 0) this.output.byte(Char.Newline);
  }

  private settle(object: Container): void {
    if (object.released) this.checkReleased(object, this.held.count);
    this.held.settle(object.first, object.gap, this.settings.encode.sortKeys);
  }

  private checkReleased({ released, first }: Container, to: number): void {
    const member = released ? this.held.findIn(released, first, to) : -1;
    if (member < 0) return;
    const key = JSON.stringify(shorten(this.held.key(member)));
    const msg = `Repeated key ${key} replaces a value that is already written, as its object is too large to hold`;
    throw this.scanner.error([msg, 'duplicate-key']);
  }

  private tooMuch(what: string): Fault {
    return [`${what} needs more memory than maxBytes (${this.settings.maxBytes})`, 'max-bytes'];
  }

  endChunk(): void {
    const { held, settings } = this;
    const size = this.output.length - held.start;
    if (size > settings.maxBytes) {
      throw this.scanner.error(
        this.tooMuch(settings.encode.sortKeys ? 'Sorting an object' : 'An object with a repeated key'),
      );
    }
    if (size <= this.holdBytes || this.inKey || settings.encode.sortKeys) return;
    // Trying again only at twice the size keeps the cost of failed tries linear.
    this.holdBytes = this.release() ? settings.holdBytes : size * 2;
  }

  /** Lets go of all held members, remembering their keys. Declines if any of them has to move. */
  private release(): boolean {
    const { held } = this;
    const open = this.containers.slice(0, this.depth);
    const endOf = (i: number): number => (i + 1 < open.length ? open[i + 1].first : held.count);
    if (open.some(({ first }, i) => held.hasRepeats(first, endOf(i)))) return false;
    open.forEach((container, i) => {
      if (container.first === endOf(i)) return;
      this.checkReleased(container, endOf(i));
      container.released ??= new KeyTable();
      held.addTo(container.released, container.first, endOf(i));
    });
    for (const container of open) container.first = 0;
    held.count = 0;
    return true;
  }

  /** The output that can no longer change. Call `drop` once it is written. */
  finished(): Uint8Array {
    return this.output.bytes.subarray(0, this.held.start);
  }

  drop(count: number): void {
    this.output.bytes.copyWithin(0, count, this.output.length);
    this.output.length -= count;
    this.held.shift(count);
  }
}
