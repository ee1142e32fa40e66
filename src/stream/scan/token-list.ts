// Replays the tokens that the kernel has listed. That takes a fraction of the time that the scanner needs to find them.
import { Address, Entry, EntryField } from '../../kernel/contract.js';
import type { Kernel } from '../../kernel/kernel.js';
import { Token } from './tokens.js';

/**
 * Receives whole, valid tokens, quotes included, from inside a container. The scanner's `nesting` is not updated for
 * them.
 */
export interface TokenVisitor {
  open(at: number, bracket: number): void;
  /** The innermost container ends before `at`. */
  close(at: number): void;
  key(start: number, end: number): void;
  scalar(token: Token, start: number, end: number): void;
}

/** Returns the offset after the last token, or 0 if there is none. */
export function replay({ exports, bytes, words }: Kernel, visitor: TokenVisitor): number {
  let end = 0;
  for (let i = Address.Tape >> 2, last = exports.tokenListEnd() >> 2; i < last; i += 2) {
    const entry = words[i] & EntryField.Mask;
    const start = words[i] >> EntryField.Bits;
    end = words[i + 1];
    if (entry === Entry.Key) visitor.key(start, end);
    else if (entry === Entry.Open) visitor.open(start, bytes[start]);
    else if (entry === Entry.Close) visitor.close(end);
    else visitor.scalar(tokenOf(entry), start, end);
  }
  return end;
}

const tokenOf = (entry: Entry): Token =>
  entry === Entry.Integer
    ? Token.Integer
    : entry === Entry.Float
      ? Token.Float
      : entry === Entry.Keyword
        ? Token.Keyword
        : Token.String;
