import type { Node, Nodes } from '../parse/nodes.js';
import { type Descent, descend } from '../trampoline.js';
import { Branch, type Draft } from './new-tree.js';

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

/** The fingerprint of a value under a key, or of an element at any index. */
export const withKey = (key: string | undefined, print: number): number =>
  key === undefined ? print : new Hash(Seed.Member).number(print).text(key).value();

function ofContainer(isArray: boolean, prints: number[]): number {
  const hash = new Hash(isArray ? Seed.Array : Seed.Object);
  // An object's members are summed, so that their order does not matter.
  for (const print of isArray ? prints : [prints.reduce((sum, member) => (sum + member) % RANGE, 0)])
    hash.number(print);
  return hash.value();
}

/**
 * Hashes of old values and of drafts, which are equal for equal values. A collision can only misplace a comment:
 * no text is kept without comparing the values themselves.
 */
export class Fingerprints {
  private readonly nodes: Nodes;
  /** The fingerprint of each old array and object, or 0 until it is asked for. */
  private known: Float64Array | undefined;
  private readonly drafted = new Map<Branch, number>();

  constructor(nodes: Nodes) {
    this.nodes = nodes;
  }

  ofNode(node: Node): number {
    const { nodes } = this;
    if (!nodes.isContainer(node)) return ofScalar(nodes.values[node]);
    this.known ??= new Float64Array(nodes.values.length);
    const { known } = this;
    // Backwards, so that children come before their parent.
    for (let inner = nodes.next(node) - 1; known[node] === 0 && inner >= node; inner--) {
      if (nodes.isContainer(inner)) known[inner] ||= ofContainer(nodes.isArray(inner), this.partsOfNode(inner));
    }
    return known[node];
  }

  ofDraft(draft: Draft): number {
    if (!(draft instanceof Branch)) return ofScalar(draft);
    if (!draft.contents) return this.ofNode(draft.base);
    if (!this.drafted.has(draft)) descend(this.learn(draft));
    return this.drafted.get(draft) as number;
  }

  /** The fingerprints of the members, each with its key. */
  partsOfNode(node: Node): number[] {
    return this.nodes.children(node).map((child) => withKey(this.nodes.keys[child], this.ofNode(child)));
  }

  partsOfDraft({ contents, base }: Branch): number[] {
    if (!contents) return this.partsOfNode(base);
    return contents.children.map((child, i) => withKey(contents.keys.at(i), this.ofDraft(child)));
  }

  private *learn(branch: Branch): Descent {
    for (const child of branch.contents?.children ?? []) {
      if (child instanceof Branch && child.contents && !this.drafted.has(child)) yield this.learn(child);
    }
    this.drafted.set(branch, ofContainer(branch.isArray, this.partsOfDraft(branch)));
  }
}
