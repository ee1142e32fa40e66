import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import type { Node, Nodes } from '../parse/nodes.js';
import { NewContainer, type NewNode } from './new-tree.js';

const RANGE = 2 ** 52;
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/** A hash of 52 bits. With 32, two of 100,000 elements would be likely to share one. */
class Hash {
  private high: number;
  private low: number;

  constructor(seed: number) {
    this.high = seed;
    this.low = ~seed;
  }

  private word(word: number): void {
    const high = Math.imul(this.high ^ word, 0x85ebca6b);
    const low = Math.imul(this.low ^ word, 0xc2b2ae35);
    this.high = (high ^ (high >>> 15)) + low;
    this.low = low ^ (low >>> 13) ^ (high << 7);
  }

  number(value: number): this {
    double[0] = value;
    this.word(halves[0]);
    this.word(halves[1]);
    return this;
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this;
  }

  value(): number {
    this.word(0);
    this.word(0);
    return (this.high >>> 12) * 2 ** 32 + (this.low >>> 0);
  }
}

const enum Seed {
  String = 0x1b873593,
  Number = 0x2545f491,
  Keyword = 0x3c6ef372,
  Array = 0x4f1bbcdc,
  Object = 0x5be0cd19,
  Member = 0x6a09e667,
}

function ofScalar(value: unknown): number {
  if (typeof value === 'string') return new Hash(Seed.String).text(value).value();
  const isKeyword = value === null || typeof value === 'boolean';
  const number = Number(value);
  if (isKeyword || Number.isNaN(number) || (typeof value === 'bigint' && !Number.isSafeInteger(number))) {
    return new Hash(Seed.Keyword).text(String(value)).value();
  }
  return new Hash(Seed.Number).number(number).value();
}

/** The hash of a value under a key, or of an element at any index. */
export const withKey = (key: string | undefined, hash: number): number =>
  key === undefined ? hash : new Hash(Seed.Member).number(hash).text(key).value();

function ofContainer(isArray: boolean, hashes: number[]): number {
  const combined = new Hash(isArray ? Seed.Array : Seed.Object);
  // An object's members are summed, so that their order does not matter.
  for (const hash of isArray ? hashes : [hashes.reduce((total, member) => (total + member) % RANGE, 0)])
    combined.number(hash);
  return combined.value();
}

/**
 * Hashes of old and new values, which are equal for equal values. A collision can only misplace a comment:
 * no text is kept without comparing the values themselves.
 */
export class ValueHashes {
  /** The hash of each old array and object, or 0 until it is asked for. */
  private oldHashes: Float64Array | undefined;
  private readonly newHashes = new Map<NewContainer, number>();

  constructor(private readonly nodes: Nodes) {}

  ofOld(node: Node): number {
    const { nodes } = this;
    if (!nodes.isContainer(node)) return ofScalar(nodes.values[node]);
    this.oldHashes ??= new Float64Array(nodes.values.length);
    const { oldHashes } = this;
    // Backwards, so that children come before their parent.
    for (let inner = nodes.next(node) - 1; oldHashes[node] === 0 && inner >= node; inner--) {
      if (nodes.isContainer(inner)) oldHashes[inner] ||= ofContainer(nodes.isArray(inner), this.membersOfOld(inner));
    }
    return oldHashes[node];
  }

  ofNew(newNode: NewNode): number {
    if (!(newNode instanceof NewContainer)) return ofScalar(newNode);
    if (!newNode.contents) return this.ofOld(newNode.original);
    if (!this.newHashes.has(newNode)) trampoline(this.compute(newNode));
    return this.newHashes.get(newNode) as number;
  }

  /** The hashes of the members, each with its key. */
  membersOfOld(node: Node): number[] {
    return this.nodes.children(node).map((child) => withKey(this.nodes.keys[child], this.ofOld(child)));
  }

  membersOfNew({ contents, original }: NewContainer): number[] {
    if (!contents) return this.membersOfOld(original);
    return contents.children.map((child, i) => withKey(contents.keys.at(i), this.ofNew(child)));
  }

  private *compute(container: NewContainer): Recursion {
    for (const child of container.contents?.children ?? []) {
      if (child instanceof NewContainer && child.contents && !this.newHashes.has(child)) yield this.compute(child);
    }
    this.newHashes.set(container, ofContainer(container.isArray, this.membersOfNew(container)));
  }
}
