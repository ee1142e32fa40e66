// Makes values from the kernel's tape. `Op` in kernel/contract.ts says what each of its words means.
import { Char } from '../../core/chars.js';
import { assignMember, type Members, setMember } from '../../core/values.js';
import { Address, Conversion, Limit, Op, OpField } from '../../kernel/contract.js';
import type { Kernel } from '../../kernel/kernel.js';
import { type Shape, ShapeBudget } from '../../kernel/shape.js';
import { lastKeyOf, shapeOf } from '../../kernel/shape-table.js';
import type { DecodeSettings } from '../options.js';

const KEYWORD_VALUES = [null, false, true];
/** Enough that a small message does not make it grow. */
const FIRST_STACK = /* @__PURE__ */ Array.from({ length: 16 }, () => null);

// Arrays of numbers are sliced from these, so V8 stores them as compactly as the arrays of `JSON.parse`.
// Each kind has its own code, because V8 would convert the one to the other. A window bounds their length.
const integers: number[] = [];
const doubles: number[] = [0.5];

function integerArray(operands: Float64Array, start: number, length: number): number[] {
  for (let i = 0; i < length; i++) integers[i] = operands[start + i] | 0;
  return integers.slice(0, length);
}

function doubleArray(operands: Float64Array, start: number, length: number): number[] {
  // Points are common, and a literal is twice as quick.
  if (length === 2) return [operands[start], operands[start + 1]];
  for (let i = 0; i < length; i++) doubles[i] = operands[start + i];
  return doubles.slice(0, length);
}

const NO_STRINGS: string[] = [];
let strictUtf8: InstanceType<typeof TextDecoder> | undefined;

/** The strings of a region that assembly/reader/quoted.ts has filled, or undefined if their UTF-8 is ill-formed. */
function quotedStrings({ bytes }: Kernel, start: number, end: number): string[] | undefined {
  if (end <= start + 1) return NO_STRINGS;
  bytes[start] = Char.OpenBracket;
  bytes[end - 1] = Char.CloseBracket;
  strictUtf8 ??= new TextDecoder('utf-8', { fatal: true });
  try {
    return JSON.parse(strictUtf8.decode(bytes.subarray(start, end)));
  } catch {
    return undefined;
  }
}

const join = (parts: unknown[]): unknown =>
  typeof parts[0] === 'string' ? parts.join('') : (parts[0] as unknown[]).concat(...parts.slice(1));

/** How many members lie from `base` to `top`: one place for each that the shape has, and two for each other. */
const sizeOf = ({ keys }: Shape, base: number, top: number): number => (top - base + keys.length) / 2;

export class TapeBuilder {
  /** Values that wait for their container. Only the first `height` count. */
  private readonly stack: unknown[] = FIRST_STACK.slice();
  private height = 0;
  private readonly budget = new ShapeBudget();
  private hasRepeatedKey = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: DecodeSettings,
  ) {}

  /** The outermost values that are finished. */
  values(): unknown[] {
    return this.stack.slice(0, this.height);
  }

  /** Runs the tape that the kernel has just written. Returns false to decline ill-formed UTF-8, or a repeated key. */
  run(): boolean {
    const { stack, kernel } = this;
    const { exports, bytes, words, doubles: operands } = kernel;
    const latin1End = exports.latin1PoolEnd();
    const utf16End = exports.utf16PoolEnd();
    const latin1Pool = latin1End > Address.Latin1Pool ? bytes.latin1Slice(Address.Latin1Pool, latin1End) : '';
    const utf16Pool = utf16End > Address.Utf16Pool ? bytes.ucs2Slice(Address.Utf16Pool, utf16End) : '';
    const quotedAscii = quotedStrings(kernel, Address.QuotedAscii, exports.quotedAsciiEnd());
    const quotedUtf8 = quotedStrings(kernel, Address.QuotedUtf8, exports.quotedUtf8End());
    if (!quotedAscii || !quotedUtf8) return false;
    const end = exports.tapeEnd() >> 2;
    let { height } = this;
    let operand = Address.Operands >> 3;
    let latin1 = 0;
    let utf16 = 0;
    let ascii = 0;
    let utf8 = 0;
    for (let at = Address.Tape >> 2; at < end; at++) {
      const word = words[at];
      const n = word >> OpField.Bits;
      let value: unknown;
      switch (word & OpField.Mask) {
        case Op.Integer:
          value = operands[operand++] | 0;
          break;
        case Op.Double:
          value = operands[operand++];
          break;
        case Op.Int64:
          value = n ? kernel.signed[operand++] : kernel.unsigned[operand++];
          break;
        case Op.Keyword:
          value = KEYWORD_VALUES[n];
          break;
        case Op.PooledLatin1:
          value = latin1Pool.substring(latin1, latin1 + n);
          latin1 += n;
          break;
        case Op.PooledUtf16:
          value = utf16Pool.substring(utf16, utf16 + n);
          utf16 += n;
          break;
        case Op.Latin1: {
          const start = operands[operand++] | 0;
          value = bytes.latin1Slice(start, start + n);
          break;
        }
        case Op.Utf16: {
          const start = operands[operand++] | 0;
          value = bytes.ucs2Slice(start, start + n);
          break;
        }
        case Op.Quoted:
          value = n ? quotedUtf8[utf8++] : quotedAscii[ascii++];
          break;
        case Op.Key:
          value = lastKeyOf(kernel, n);
          break;
        case Op.Integers:
          value = integerArray(operands, operand, n);
          operand += n;
          break;
        case Op.Doubles:
          value = doubleArray(operands, operand, n);
          operand += n;
          break;
        case Op.Array:
          height -= n;
          value = n === 0 ? [] : stack.slice(height, height + n);
          break;
        case Op.Join:
          height -= n;
          value = join(stack.slice(height, height + n));
          break;
        case Op.Object:
        case Op.LooseObject: {
          const shape = shapeOf(kernel, n);
          const top = height;
          height -= shape.keys.length + ((word & OpField.Mask) === Op.Object ? 0 : 2 * (operands[operand++] | 0));
          value = this.object(shape, height, top);
          break;
        }
        default:
          value = this.convert(n, stack[--height]);
      }
      stack[height++] = value;
    }
    this.height = height;
    return !this.hasRepeatedKey;
  }

  /** The object of the stack from `base` to `top`: a value for each key of `shape`, and then keys and values. */
  private object(shape: Shape, base: number, top: number): unknown {
    const { objectHook, objectPairsHook, exact, uniqueKeys } = this.settings;
    if (uniqueKeys) this.hasRepeatedKey ||= this.hasRepeats(shape, base, top);
    if (objectPairsHook) return objectPairsHook(this.pairs(shape, base, top));
    const object = exact ? this.map(shape, base, top) : this.members(shape, base, top);
    return objectHook ? objectHook(object) : object;
  }

  private members(shape: Shape, base: number, top: number): Members {
    const { stack } = this;
    if (sizeOf(shape, base, top) >= Limit.Keys) return this.dictionary(shape, base, top);
    const object = shape.build(stack, base, this.budget);
    for (let at = base + shape.keys.length; at < top; at += 2) setMember(object, stack[at] as string, stack[at + 1]);
    return object;
  }

  /** An object with too many keys for a shape. The prototype is set last, so that no key can reach an inherited setter such as `__proto__`. */
  private dictionary({ keys }: Shape, base: number, top: number): Members {
    const { stack } = this;
    const object: Members = Object.create(null);
    for (let i = 0; i < keys.length; i++) assignMember(object, keys[i], stack[base + i]);
    for (let at = base + keys.length; at < top; at += 2) assignMember(object, stack[at] as string, stack[at + 1]);
    return Object.setPrototypeOf(object, Object.prototype);
  }

  private map({ keys }: Shape, base: number, top: number): Map<string, unknown> {
    const { stack } = this;
    const map = new Map<string, unknown>();
    for (let i = 0; i < keys.length; i++) map.set(keys[i], stack[base + i]);
    for (let at = base + keys.length; at < top; at += 2) map.set(stack[at] as string, stack[at + 1]);
    return map;
  }

  private pairs({ keys }: Shape, base: number, top: number): [string, unknown][] {
    const { stack } = this;
    const pairs: [string, unknown][] = [];
    for (let i = 0; i < keys.length; i++) pairs.push([keys[i], stack[base + i]]);
    for (let at = base + keys.length; at < top; at += 2) pairs.push([stack[at] as string, stack[at + 1]]);
    return pairs;
  }

  private hasRepeats(shape: Shape, base: number, top: number): boolean {
    const size = sizeOf(shape, base, top);
    return size === shape.keys.length ? shape.hasRepeats : this.map(shape, base, top).size < size;
  }

  private convert(conversion: Conversion, value: unknown): unknown {
    const { settings } = this;
    switch (conversion) {
      case Conversion.LongInteger:
        return BigInt(value as string);
      case Conversion.IntegerText:
        return settings.parseInt?.(value as string);
      case Conversion.FloatText:
        return settings.parseFloat?.(value as string);
      case Conversion.ConstantText:
        return settings.parseConstant?.(value as string);
      case Conversion.WholeFloat:
        return new settings.Float(value as number);
      case Conversion.Array:
        return settings.arrayHook?.(value as unknown[]);
    }
  }
}
