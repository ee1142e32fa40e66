// The pass of `--paths`: it counts each value under its path.

import { ByteBuffer, CHUNK_BYTES } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { hashBytes } from '../core/hash-bytes.js';
import { EXACT_DIGITS } from '../core/numbers.js';
import { cutOff, EXPECTING_VALUE } from '../decode/faults.js';
import { type Pass, type PassInput, scan, scannerFor } from '../io/pass.js';
import type { Sink } from '../io/types.js';
import type { Listener } from '../stream/scan/listener.js';
import { decodeString } from '../stream/scan/nesting.js';
import type { Scanner } from '../stream/scan/scanner.js';
import type { TokenVisitor } from '../stream/scan/token-list.js';
import { Token } from '../stream/scan/tokens.js';
import { bytesOf, textOf, wholeCharacters } from '../stream/utf8.js';
import { foldIds, MAX_KEYS, PathNode, Rank, Type, UNLISTED } from './path-tree.js';
import { outlineLines } from './print.js';

const MAX_PATHS = 10_000;
const MAX_LEVELS = 100;
/** A longer key is no field's name. This is also more than any example needs. */
const LONGEST_TOKEN = 1024;
const MAX_SAFE = bytesOf(`${Number.MAX_SAFE_INTEGER}`);

function isUnsafe(view: DataView, start: number, end: number): boolean {
  const first = view.getUint8(start) === Char.Minus ? start + 1 : start;
  if (end - first !== MAX_SAFE.length) return end - first > MAX_SAFE.length;
  let i = 0;
  while (i < MAX_SAFE.length - 1 && view.getUint8(first + i) === MAX_SAFE[i]) i++;
  return view.getUint8(first + i) > MAX_SAFE[i];
}

function typeOf(token: Token, view: DataView, start: number, end: number): Type {
  if (token === Token.String) return Type.String;
  if (token === Token.Float) return Type.Float;
  if (token === Token.Integer)
    return end - start > EXACT_DIGITS && isUnsafe(view, start, end) ? Type.UnsafeInteger : Type.Integer;
  const letter = view.getUint8(start);
  // The other keywords are NaN and the infinities.
  return letter === Char.LowerN ? Type.Null : letter >= Char.LowerF ? Type.Boolean : Type.Float;
}

function isSpelled(
  { spelling, spellingLength: length }: PathNode,
  view: DataView,
  start: number,
  end: number,
): boolean {
  if (length !== end - start) return false;
  let i = 0;
  for (; i + 4 <= length; i += 4) if (spelling.getInt32(i, true) !== view.getInt32(start + i, true)) return false;
  for (; i < length; i++) if (spelling.getUint8(i) !== view.getUint8(start + i)) return false;
  return true;
}

const bytesIn = (view: DataView, start: number, end: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + start, end - start);

/** Notes the type of a scalar, and keeps it as the example if it tells more. */
function describe(node: PathNode, token: Token, view: DataView, start: number, end: number): void {
  const type = typeOf(token, view, start, end);
  node.types |= type;
  const rank =
    type === Type.UnsafeInteger ? Rank.Unsafe : type === Type.Null || end === start ? Rank.Empty : Rank.Ordinary;
  if (rank <= node.rank) return;
  const bytes = bytesIn(view, start, end);
  const text = textOf(bytes.subarray(0, wholeCharacters(bytes, Math.min(bytes.length, LONGEST_TOKEN / 2))));
  node.example = type === Type.String ? `"${text}"` : text;
  node.rank = rank;
}

/** An array or object that is open. */
interface Frame {
  node: PathNode;
  /** The path of its present member, once it has one. */
  member: PathNode | undefined;
}

class Outliner implements Listener, TokenVisitor {
  readonly root = new PathNode();
  /** The first stands around the documents. */
  private readonly frames: Frame[] = [{ node: UNLISTED, member: this.root }];
  private frame = this.frames[0];
  private depth = 0;
  private deepest = MAX_LEVELS;
  /** At least as many as there are. */
  private pathCount = 1;
  /** The offset of the chunk in the input. */
  private offset = 0;
  private inScalar = false;
  /** The start of a token that a chunk has cut. */
  private readonly parts = new ByteBuffer();
  readonly fastValue: Listener['fastValue'] = (reader, at, limit) => reader.replayValue(at, limit, this);
  readonly fastMembers: Listener['fastMembers'] = (reader, at) => reader.replayMembers(at, this);
  readonly fastDocuments: Listener['fastDocuments'] = (reader, at) => reader.replayDocuments(at, this);

  constructor(private readonly scanner: Scanner) {}

  /** Counts a value that starts at `at`. */
  private enter(at: number): PathNode {
    const node = this.frame.member ?? this.firstElement();
    node.count++;
    node.bytes -= this.offset + at;
    return node;
  }

  scalar(token: Token, start: number, end: number): void {
    const quote = token === Token.String ? 1 : 0;
    const node = this.enter(start);
    node.bytes += this.offset + end;
    describe(node, token, this.scanner.chunk.view, start + quote, end - quote);
  }

  key(start: number, end: number): void {
    this.startMember(this.scanner.chunk.view, start + 1, end - 1);
  }

  close(at: number): void {
    this.frame = this.frames[--this.depth];
    (this.frame.member as PathNode).bytes += this.offset + at;
  }

  open(at: number, byte: number): void {
    const node = this.enter(at);
    const { frames } = this;
    node.types |= byte === Char.OpenBrace ? Type.Object : Type.Array;
    if (byte === Char.OpenBrace) node.objectCount++;
    if (++this.depth === frames.length) frames.push({ node, member: undefined });
    this.frame = frames[this.depth];
    this.frame.node = node;
    this.frame.member = undefined;
  }

  private firstElement(): PathNode {
    const { frame } = this;
    if (!frame.node.element) this.makeRoom();
    frame.node.element ??= this.depth > this.deepest ? UNLISTED : new PathNode();
    frame.member = frame.node.element;
    return frame.member;
  }

  begin(at: number, byte: number): boolean {
    this.inScalar = byte !== Char.OpenBrace && byte !== Char.OpenBracket;
    if (this.inScalar) this.enter(at);
    else this.open(at, byte);
    return true;
  }

  beginKey(): void {}

  text(token: Token, start: number, end: number, isComplete: boolean): void {
    if (isComplete && this.parts.length === 0) this.token(token, this.scanner.chunk.view, start, end);
    else this.part(token, start, end, isComplete);
  }

  private part(token: Token, start: number, end: number, isComplete: boolean): void {
    const { parts } = this;
    if (parts.length <= LONGEST_TOKEN) parts.append(this.scanner.chunk.bytes.subarray(start, end));
    if (!isComplete) return;
    this.token(token, parts.view, 0, parts.length);
    parts.length = 0;
  }

  private token(token: Token, view: DataView, start: number, end: number): void {
    if (this.inScalar) describe(this.frame.member as PathNode, token, view, start, end);
    else this.startMember(view, start, end);
  }

  private startMember(view: DataView, start: number, end: number): void {
    const { frame } = this;
    const { node, member } = frame;
    const guess = node.anyMember ?? (member ? member.next : node.first);
    const isRight = guess !== undefined && (guess === node.anyMember || isSpelled(guess, view, start, end));
    frame.member = isRight ? guess : this.findMember(view, start, end);
  }

  private findMember(view: DataView, start: number, end: number): PathNode {
    const { frame } = this;
    const hash = hashBytes(view, start, end, 0) >> 1;
    let member = frame.node.byHash.get(hash);
    if (!member || !isSpelled(member, view, start, end)) member = this.memberNamed(bytesIn(view, start, end), hash);
    if (frame.node.anyMember) return member;
    if (frame.member) frame.member.next = member;
    else frame.node.first = member;
    return member;
  }

  private memberNamed(spelling: Uint8Array, hash: number): PathNode {
    this.makeRoom();
    const { node } = this.frame;
    const key = spelling.length > LONGEST_TOKEN ? undefined : decodeString(spelling, 0, spelling.length);
    node.firstKey ??= key ?? '…';
    if (this.depth > this.deepest) node.anyMember = UNLISTED;
    if (node.anyMember || key === undefined) return node.fold();
    const member = node.members.get(key) ?? new PathNode();
    if (node.members.set(key, member).size > MAX_KEYS) return node.fold();
    // A key has endless spellings, so only the first is kept.
    if (member.spellingLength < 0) {
      member.spelling = new DataView(Uint8Array.from(spelling).buffer);
      member.spellingLength = spelling.length;
    }
    if (node.byHash.size < 2 * MAX_KEYS) node.byHash.set(hash, member);
    return member;
  }

  /** Call this before adding a path. If folding leaves too many, the deepest levels go. */
  private makeRoom(): void {
    if (++this.pathCount <= 2 * MAX_PATHS) return;
    this.shrink();
    this.frames.slice(1, this.depth + 1).forEach((frame, depth) => {
      frame.node = depth > this.deepest ? UNLISTED : (this.frames[depth].member as PathNode);
      if (frame.member && depth >= this.deepest) frame.member = UNLISTED;
      while (frame.member?.mergedInto) frame.member = frame.member.mergedInto;
    });
  }

  shrink(): void {
    this.pathCount = 0;
    const levels = foldIds(this.root);
    for (const [depth, level] of levels.entries()) {
      if (this.pathCount + level.length > MAX_PATHS) {
        this.deepest = depth - 1;
        for (const node of levels[this.deepest]) node.cut();
        return;
      }
      this.pathCount += level.length;
    }
  }

  end(at: number): void {
    if (this.inScalar) (this.frame.member as PathNode).bytes += this.offset + at;
    else this.close(at);
    this.inScalar = false;
  }

  endChunk(at: number): void {
    this.offset += at;
  }
}

export interface OutlineOptions {
  /** Each path starts with this. */
  readonly rootPath: string;
  /** Otherwise it is an error if the input has no document. */
  readonly mayBeEmpty?: boolean;
  /** The width that a line should fit. */
  readonly terminalWidth?: number;
}

/** Reads the whole input, and then writes its outline. */
export function outlining(
  reading: PassInput,
  sink: Sink,
  { rootPath, mayBeEmpty, terminalWidth }: OutlineOptions,
): Pass {
  const scanner = scannerFor(reading);
  const outliner = new Outliner(scanner);
  scanner.listener = outliner;
  return function* (piece) {
    scan(scanner, piece);
    if (piece) return;
    if (outliner.root.count === 0 && !mayBeEmpty) throw scanner.error(cutOff(EXPECTING_VALUE), 0);
    outliner.shrink();
    const output = new ByteBuffer();
    for (const line of outlineLines(outliner.root, rootPath, terminalWidth)) {
      output.append(bytesOf(line));
      if (output.length >= CHUNK_BYTES) yield* sink.write(output.takeBytes());
    }
    yield* sink.write(output.takeBytes());
  };
}
