// The fast path of streams: the kernel reads the values that lie wholly in a chunk, many in one call. What it declines,
// such as a value that spans chunks, is left to the scanner, which also creates every error.
import { valuesOnTape } from '#tape';
import type { DecodeSettings } from '../../decode/options.js';
import { flagsFor, maxDigitsFor } from '../../decode/tape/flags.js';
import { Address, Encoding, Limit } from '../../kernel/contract.js';
import { asInt32, borrowKernel, type Kernel, returnKernel } from '../../kernel/kernel.js';
import { MatchList } from './match-list.js';
import type { Level, Nesting } from './nesting.js';
import { replay, type TokenVisitor } from './token-list.js';

/** How many times the kernel may reread a chunk without progress. It bounds the cost of deep nesting. */
const WASTED_PASSES = 3;

/** Locks the kernel and loads one chunk into it. `close` releases it. No user code may run meanwhile. */
export class KernelReader {
  /** Where the last member that `readMembers` read ends. */
  membersEnd = 0;
  private budget: number;
  /** The bytes that the last read of members or lines covered. */
  private runSize = 0;
  /** The container, and the index in it, of the member that was last declined. A second try would fail as well. */
  private declinedDepth = -1;
  private declinedIndex = 0;

  /** `nesting` is the scanner's, and says where in the document the offsets given later are. */
  static open(bytes: Uint8Array, settings: DecodeSettings, nesting: Nesting): KernelReader | undefined {
    const kernel = bytes.length <= Limit.Window ? borrowKernel(bytes.length) : undefined;
    return kernel && new KernelReader(kernel, bytes, settings, nesting);
  }

  private constructor(
    private readonly kernel: Kernel,
    private readonly bytes: Uint8Array,
    private readonly settings: DecodeSettings,
    private readonly nesting: Nesting,
  ) {
    this.budget = bytes.length * WASTED_PASSES;
    kernel.bytes.set(bytes, Address.Input);
    kernel.exports.configure(Encoding.Trusted, flagsFor(settings), maxDigitsFor(settings));
    kernel.exports.openWindow(bytes.length, false);
  }

  close(): void {
    returnKernel();
  }

  private room(): number {
    return asInt32(this.settings.maxDepth - this.nesting.depth);
  }

  private isWorthTrying(): boolean {
    const { nesting } = this;
    return (
      this.budget > 0 && !(nesting.depth === this.declinedDepth && nesting.innermost?.index === this.declinedIndex)
    );
  }

  /** The end of the array, object or string at `at` if it is valid and ends by `limit`, or else -1. */
  validEnd(at: number, limit: number): number {
    return this.isWorthTrying() ? this.within(at, this.kernel.exports.skipValue(at, this.room()), limit) : -1;
  }

  /** `validEnd`, which also gives the tokens of a valid value to `visitor`. */
  replayValue(at: number, limit: number, visitor: TokenVisitor): number {
    const end = this.isWorthTrying() ? this.within(at, this.kernel.exports.listValue(at, this.room()), limit) : -1;
    return end < 0 ? end : replay(this.kernel, visitor);
  }

  private within(at: number, end: number, limit: number): number {
    if (end >= 0 && end <= limit) return end;
    this.budget -= (end < 0 ? ~end : end) - at;
    return -1;
  }

  /**
   * Reads members of the innermost container, from the one at `at`, and moves its index to the last of them. Returns
   * whether there were any. Without `routes` it only checks them. `route` is the container's own, within `routes`.
   */
  readMembers(at: number, routes?: Int32Array, route: number = Address.Routes, withTape = false): boolean {
    if (!this.isWorthTrying()) return false;
    const { kernel, nesting } = this;
    const { exports } = kernel;
    const level = nesting.innermost as Level;
    if (level.index + this.bytes.length >= 2 ** 31) return false;
    if (routes) kernel.words.set(routes, Address.Routes / 4);
    const reached = exports.readMembers(at, level.closer, level.index, route, this.room(), withTape);
    const end = exports.lastMemberEnd();
    if (end > 0) level.index = exports.lastMemberIndex();
    return this.afterMembers(at, end, reached);
  }

  /** `readMembers`, which gives their tokens to `visitor`. */
  replayMembers(at: number, visitor: TokenVisitor): boolean {
    if (!this.isWorthTrying()) return false;
    const { kernel } = this;
    const level = this.nesting.innermost as Level;
    const reached = kernel.exports.listMembers(at, level.closer, this.room());
    level.index += Math.max(kernel.exports.listedMembers() - 1, 0);
    return this.afterMembers(at, replay(kernel, visitor), reached);
  }

  private afterMembers(at: number, end: number, reached: number): boolean {
    const { nesting } = this;
    const level = nesting.innermost as Level;
    this.membersEnd = end;
    this.runSize = end - at;
    if (reached < 0) {
      this.budget -= ~reached - Math.max(at, end);
      this.declinedDepth = nesting.depth;
      this.declinedIndex = end > 0 ? level.index + 1 : level.index;
    }
    return end > 0;
  }

  /** Reads JSON Lines from `from` to `to`, which follows a newline. Returns `to`, or the start of a declined line. */
  readLines(from: number, to: number): number {
    const end = this.kernel.exports.readLines(from, to, this.room());
    this.runSize = end - from;
    return end;
  }

  /** Reads consecutive documents. Returns the end of the last, or `from`. */
  readDocuments(from: number, hasRecords: boolean): number {
    const end = this.kernel.exports.readDocuments(from, hasRecords, this.room());
    this.runSize = end - from;
    return end;
  }

  /** `readDocuments` for arrays and objects, which gives their tokens to `visitor`. */
  replayDocuments(from: number, visitor: TokenVisitor): number {
    this.kernel.exports.listDocuments(from, this.room());
    return Math.max(from, replay(this.kernel, visitor));
  }

  /** The values that the last read put on the tape, or undefined if one has a repeated key that is not allowed. */
  values(): unknown[] | undefined {
    return valuesOnTape(this.kernel, this.settings, this.runSize);
  }

  /** Where those values are. */
  matches(): MatchList {
    const { words, exports } = this.kernel;
    return new MatchList(words.slice(Address.Matches / 4, exports.matchListEnd() / 4), this.bytes);
  }
}
