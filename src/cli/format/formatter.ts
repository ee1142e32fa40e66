import { ByteBuffer } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import type { EncodeSettings } from '../../encode/options.js';
import type { Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import type { Listener } from '../../stream/scan/listener.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import type { TokenTaker } from '../../stream/scan/token-list.js';
import { Token } from '../../stream/scan/tokens.js';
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

const OUTSIDE: Container = { closer: 0, isEmpty: true, first: 0, gap: 0, start: 0 };

/**
 * The second pass. It writes what `dumps(loads(text, { exact: true }))` would, token by token, without building the
 * value. It holds back only small objects, so its memory is bounded.
 */
export class Formatter implements Listener, TokenTaker {
  private readonly scanner: Scanner;
  private readonly settings: FormatSettings;
  private readonly output = new ByteBuffer();
  private readonly margins: Margins;
  private readonly strings: StringRespeller;
  private readonly rawStrings = new StringRespeller(this.output, 'none');
  private readonly held: HeldMembers;
  private readonly containers: Container[] = [];
  private container = OUTSIDE;
  private depth = 0;
  /** How many of the open containers are known to be large. */
  private largeDepth = 0;
  /** The offset of the chunk in the input. */
  private offset = 0;
  private inScalar = false;
  private inKey = false;
  private isRaw = false;
  /** The parts of a number that a chunk has cut. */
  private readonly number = new ByteBuffer();
  readonly fastValue: Listener['fastValue'] = (reader, at, limit) => reader.replayValue(at, limit, this);
  readonly fastMembers: Listener['fastMembers'] = (reader, at) => reader.replayMembers(at, this);
  readonly fastDocuments: Listener['fastDocuments'] = (reader, at) => reader.replayDocuments(at, this);

  constructor(scanner: Scanner, settings: FormatSettings) {
    this.scanner = scanner;
    this.settings = settings;
    this.margins = new Margins(this.output, settings.encode);
    this.strings = new StringRespeller(this.output, settings.encode.ensureAscii ? 'ascii' : 'json');
    this.held = new HeldMembers(this.output, settings.keyOrder, 1 + (settings.colour ? KEY.length : 0));
  }

  /** In an object, the key has started the member. */
  private startValue(): void {
    if (this.container.closer === Char.CloseBracket) this.startMember();
  }

  open(at: number, byte: number): void {
    this.startValue();
    const { containers } = this;
    if (this.depth === containers.length) containers.push({ ...OUTSIDE });
    const container = containers[this.depth++];
    container.closer = byte === Char.OpenBracket ? Char.CloseBracket : Char.CloseBrace;
    container.isEmpty = true;
    container.first = this.held.count;
    container.start = this.offset + at;
    this.container = container;
    this.output.byte(byte);
  }

  close(): void {
    const { container } = this;
    const depth = --this.depth;
    this.container = depth > 0 ? this.containers[depth - 1] : OUTSIDE;
    if (depth < this.largeDepth) this.largeDepth = depth;
    else if (container.closer === Char.CloseBrace) this.held.settle(container.first, container.gap);
    this.margins.close(depth, container.isEmpty, container.closer);
    if (depth === 0) this.output.byte(Char.Newline);
  }

  key(start: number, end: number, isVerbatim: boolean): void {
    if (!isVerbatim || this.settings.colour) {
      this.beginKey();
      this.text(Token.String, start + 1, end - 1, true);
      return;
    }
    this.startMember();
    if (this.depth > this.largeDepth) this.held.add(end - start - 2);
    copyBytes(this.output, this.scanner.chunk.view, start, end);
    this.margins.afterKey();
  }

  scalar(token: Token, start: number, end: number, isVerbatim: boolean): void {
    const { output, settings } = this;
    const { view, bytes } = this.scanner.chunk;
    if (settings.colour || (token === Token.String && !isVerbatim)) {
      const quote = token === Token.String ? 1 : 0;
      this.begin(start, bytes[start]);
      this.text(token, start + quote, end - quote, true);
      this.end();
      return;
    }
    this.startValue();
    if (token === Token.Float && !settings.rawNumbers) writeFloat(output, view, start, end);
    else if (token === Token.Integer && !settings.rawNumbers) writeInteger(output, view, start, end);
    else copyBytes(output, view, start, end);
  }

  begin(at: number, byte: number): boolean {
    const { output } = this;
    if (byte === Char.OpenBracket || byte === Char.OpenBrace) {
      this.open(at, byte);
      return true;
    }
    this.startValue();
    this.inScalar = true;
    this.isRaw = this.depth === 0 && byte === Char.Quote && this.settings.rawStrings;
    if (this.isRaw) return true;
    if (this.settings.colour) output.ascii(byte === Char.Quote ? STRING : byte >= Char.LowerF ? KEYWORD : NUMBER);
    if (byte === Char.Quote) output.byte(byte);
    return true;
  }

  beginKey(): void {
    this.startMember();
    if (this.depth > this.largeDepth) this.held.begin();
    this.inKey = true;
    if (this.settings.colour) this.output.ascii(KEY);
    this.output.byte(Char.Quote);
  }

  private startMember(): void {
    const { container } = this;
    container.gap = this.margins.startMember(this.depth - 1, container.isEmpty);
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
    } else if (token === Token.Keyword || this.settings.rawNumbers) {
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
    if (!this.inScalar) {
      this.close();
      return;
    }
    if (this.settings.colour && !this.isRaw) this.output.ascii(RESET);
    this.inScalar = false;
    this.isRaw = false;
    if (this.depth === 0) this.output.byte(Char.Newline);
  }

  /** Stops holding the members of containers that have turned out to be large, so that they can be written. */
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
