import type { Codec } from './codecs/codec.js';
import type { Container } from './tags.js';

const NO_NODE: Container = {};

/**
 * A node of a tree whose children are still being processed. The packer and the unpacker each keep a stack of these
 * instead of recursing, and reuse them from one node to the next.
 */
export class Frame<Kind extends number> {
  kind = 0 as Kind;
  node = NO_NODE;
  /** The children that are left: indexes into `node` for an array, and otherwise into the walker's list of keys. */
  next = 0;
  end = 0;
  /** The length that the list of keys returns to when the frame closes. */
  keyBase = 0;
  /** The current child. */
  key: string | number = 0;
  /** The codec whose payload the node is, or holds. */
  codec: Codec | undefined = undefined;

  start(kind: Kind, node: object, next: number, end: number, keyBase: number): void {
    this.kind = kind;
    this.node = node as Container;
    this.next = next;
    this.end = end;
    this.keyBase = keyBase;
    this.codec = undefined;
  }
}
