import { Char } from '../core/chars.js';
import type { EncodeSettings } from '../encode/options.js';
import { Output } from '../encode/output.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { type Listener, Token } from '../stream/listener.js';
import type { Scanner } from '../stream/scanner.js';
import { WholeFormatter } from './fast-format.js';
import { HeldMembers, type KeyOrder } from './held-members.js';
import { Margins } from './margins.js';
import { copyBytes, StringRespeller, writeFloat, writeInteger } from './respell.js';

export interface FormatSettings {
  readonly encode: EncodeSettings;
  readonly rawNumbers: boolean;
  /** A document that is a string is written as its text. */
  readonly rawStrings: boolean;
  readonly colour: boolean;
  readonly keyOrder: KeyOrder;
}

/** A larger object never lies whole in a chunk, so the first pass has put its members in order. */
export const SMALL_OBJECT_BYTES = 1 << 17;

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
  /** Its offset in the input. */
  start: number;
}

/**
 * The second pass. It writes what `dumps(loads(text, { exact: true }))` would, token by token, without building the
 * value. It holds back only small objects, so its memory is bounded.
 */
export class Formatter implements Listener {
  private readonly scanner: Scanner;
  private readonly settings: FormatSettings;
  private readonly output = new Output();
  private readonly margins: Margins;
  private readonly strings: StringRespeller;
  private readonly rawStrings = new StringRespeller(this.output, 'none');
  private readonly held: HeldMembers;
  private readonly containers: Container[] = [];
  private depth = 0;
  /** How many of the open containers are known to be large. */
  private largeDepth = 0;
  /** The offset of the chunk in the input. */
  private offset = 0;
  private inScalar = false;
  private inKey = false;
  private isRaw = false;
  /** The parts of a number that a chunk has cut. */
  private readonly number = new Output();
  readonly whole: Listener['whole'];

  constructor(scanner: Scanner, settings: FormatSettings) {
    this.scanner = scanner;
    this.settings = settings;
    this.margins = new Margins(this.output, settings.encode);
    this.strings = new StringRespeller(this.output, settings.encode.ensureAscii ? 'ascii' : 'json');
    this.held = new HeldMembers(this.output, settings.keyOrder, 1 + (settings.colour ? KEY.length : 0));
    this.whole = settings.colour ? undefined : this.wholeWriter();
  }

  private wholeWriter(): Listener['whole'] {
    const { output, margins, strings, held } = this;
    const { rawNumbers } = this.settings;
    const formatter = new WholeFormatter({ output, margins, strings, held, rawNumbers });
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

  begin(at: number, byte: number): boolean {
    const { output, containers } = this;
    this.startValue();
    if (byte === Char.OpenBracket || byte === Char.OpenBrace) {
      const closer = byte === Char.OpenBracket ? Char.CloseBracket : Char.CloseBrace;
      containers[this.depth++] = { closer, isEmpty: true, first: this.held.count, gap: 0, start: this.offset + at };
      output.byte(byte);
      return true;
    }
    this.inScalar = true;
    this.isRaw = this.depth === 0 && byte === Char.Quote && this.settings.rawStrings;
    if (this.isRaw) return true;
    if (this.settings.colour) output.ascii(byte === Char.Quote ? STRING : byte >= Char.LowerF ? KEYWORD : NUMBER);
    if (byte === Char.Quote) output.byte(byte);
    return true;
  }

  beginKey(): void {
    this.startMember(this.containers[this.depth - 1]);
    if (this.depth > this.largeDepth) this.held.begin();
    this.inKey = true;
    if (this.settings.colour) this.output.ascii(KEY);
    this.output.byte(Char.Quote);
  }

  private startMember(container: Container): void {
    const before = this.output.length;
    this.margins.startMember(this.depth - 1, container.isEmpty);
    container.gap = this.output.length - before;
    container.isEmpty = false;
  }

  text(token: Token, start: number, end: number, isComplete: boolean): void {
    const { output, number } = this;
    const { chunk } = this.scanner;
    if (this.isRaw) {
      this.rawStrings.write(chunk, start, end, isComplete);
    } else if (token === Token.String) {
      this.strings.write(chunk, start, end, isComplete);
      if (isComplete) this.endString();
    } else if (token === Token.Word || this.settings.rawNumbers) {
      copyBytes(output, chunk.view, start, end);
    } else if (isComplete && number.length === 0) {
      (token === Token.Integer ? writeInteger : writeFloat)(output, chunk.view, start, end);
    } else {
      number.append(chunk.bytes.subarray(start, end));
      if (!isComplete) return;
      (token === Token.Integer ? writeInteger : writeFloat)(output, number.view, 0, number.length);
      number.length = 0;
    }
  }

  private endString(): void {
    const { output } = this;
    if (this.inKey && this.depth > this.largeDepth) this.held.endKey();
    output.byte(Char.Quote);
    if (!this.inKey) return;
    this.inKey = false;
    if (this.settings.colour) output.ascii(RESET);
    this.margins.afterKey();
  }

  end(): void {
    if (this.inScalar) {
      this.inScalar = false;
      if (this.settings.colour && !this.isRaw) this.output.ascii(RESET);
      this.isRaw = false;
    } else {
      const container = this.containers[--this.depth];
      if (this.depth < this.largeDepth) this.largeDepth = this.depth;
      else if (container.closer === Char.CloseBrace) this.held.settle(container.first, container.gap);
      this.margins.close(this.depth, container.isEmpty, container.closer);
    }
    if (this.depth === 0) this.output.byte(Char.Newline);
  }

  /** Lets go of the members of the containers that have turned out to be large. */
  endChunk(at: number): void {
    const { containers, held, depth } = this;
    this.offset += at;
    while (this.largeDepth < depth && this.offset - containers[this.largeDepth].start > SMALL_OBJECT_BYTES) {
      this.largeDepth++;
    }
    const count = this.largeDepth < depth ? containers[this.largeDepth].first : held.count;
    for (let i = this.largeDepth; i < depth; i++) containers[i].first -= count;
    held.forget(count);
  }

  /** Writes the output that can no longer change, if there are at least `least` bytes of it. */
  *writeTo(sink: Sink, least: number): Steps {
    const length = this.held.start;
    if (length < least) return;
    yield* this.margins.writeTo(sink, this.output.bytes.subarray(0, length));
    this.held.dropText(length);
  }
}
