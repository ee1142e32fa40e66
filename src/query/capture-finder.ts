import { Char } from '../core/chars.js';
import type { DecodeSettings } from '../decode/options.js';
import type { Key } from '../jsonpath/query.js';
import { Match, WHOLE } from './match.js';
import { ValueScanner } from './value-scanner.js';

/** A trie of keys, whose root is the match. */
export class CaptureNode {
  members: Map<Key, CaptureNode> | undefined = undefined;
  /** The capture of the value here, or -1. */
  capture = -1;
  /** The capture of the last member that has none of its own, or -1; and the key of the first such member. */
  others = -1;
  otherKey: Key = '';
  /** The number of the last search that came here, and the part of its trail that lies in this value. */
  search = 0;
  trailStart = 0;
  trailEnd = 0;

  /** The node for a member, which is added if it is new. */
  member(key: Key): CaptureNode {
    this.members ??= new Map();
    const member = this.members.get(key) ?? new CaptureNode();
    this.members.set(key, member);
    return member;
  }
}

interface CaptureTrie {
  readonly root: CaptureNode;
  /** How many captures it has. */
  readonly size: number;
}

/** The paths must be distinct. The first is empty, for the match itself. */
export function trieOf(paths: readonly (readonly Key[])[]): CaptureTrie {
  const root = new CaptureNode();
  for (const [capture, keys] of paths.entries()) keys.reduce((node, key) => node.member(key), root).capture = capture;
  return { root, size: paths.length };
}

/** Finds the captures in the text of a match, with the scanner. The last value of a repeated key counts. */
export class CaptureFinder extends ValueScanner {
  private readonly root: CaptureNode;
  private readonly match: Match;
  private search = 0;
  /** The node and the capture of each value that has begun. */
  private readonly nodes: (CaptureNode | undefined)[] = [];
  private readonly open: number[] = [];
  /** The captures found so far, in order, by which those in a value that is replaced can be forgotten. */
  private readonly trail: number[] = [];
  private trailLength = 0;

  constructor({ root, size }: CaptureTrie, settings: DecodeSettings) {
    super(settings);
    this.root = root;
    this.match = new Match(new Float64Array(2 * size).fill(-1));
  }

  find(text: Uint8Array): Match {
    this.forget(0, this.trailLength);
    this.trailLength = 0;
    this.search++;
    if (this.root.members && (text[0] === Char.OpenBrace || text[0] === Char.OpenBracket)) this.scan(text);
    return this.match.setText(text);
  }

  private forget(from: number, to: number): void {
    const { bounds } = this.match;
    for (let i = from; i < to; i++) bounds[2 * this.trail[i]] = -1;
  }

  begin(at: number, byte: number): boolean {
    const { nodes, match } = this;
    let node: CaptureNode | undefined = this.root;
    let capture = WHOLE;
    if (nodes.length > 0) {
      const { key } = this;
      const parent = nodes[nodes.length - 1] as CaptureNode;
      node = parent.members?.get(key);
      capture = node && node.capture >= 0 ? node.capture : parent.others;
      if (capture >= 0 && capture === parent.others && !match.has(capture)) parent.otherKey = key;
    }
    nodes.push(node);
    this.open.push(capture);
    if (capture >= 0) {
      if (!match.has(capture)) this.trail[this.trailLength++] = capture;
      match.bounds[2 * capture] = this.offset + at;
    }
    if (!node?.members) return false;
    if (node.search === this.search) this.forget(node.trailStart, node.trailEnd);
    node.search = this.search;
    node.trailStart = this.trailLength;
    return byte === Char.OpenBrace || byte === Char.OpenBracket;
  }

  end(at: number): void {
    const node = this.nodes.pop();
    const capture = this.open.pop() as number;
    if (node) node.trailEnd = this.trailLength;
    if (capture >= 0) this.match.bounds[2 * capture + 1] = this.offset + at;
  }
}
