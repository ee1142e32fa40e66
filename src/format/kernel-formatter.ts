// Feeds text to the formatter in the kernel, a window at a time. Its memory is fixed.
import { Char, isDigit } from '../core/chars.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { Address, Limit } from '../kernel/contract.js';
import { borrowFormatter, type FormatterKernel, type Reorder, returnFormatter } from '../kernel/formatter.js';
import { FormatterAddress, FormatterFlag, FormatterLimit, MemberField } from '../kernel/formatter-contract.js';
import { bytesOf, textOf, wholeCharacters } from '../stream/utf8.js';
import { type FormatSettings, type Formatter, isFiltered, respellFloat } from './formatter.js';
import { HeldMembers } from './held-members.js';
import { writeWithIndentation } from './indent-marks.js';

/** Undefined where the kernel cannot run. */
export function kernelFormatter(settings: FormatSettings, sink: Sink): Formatter | undefined {
  const kernel = borrowFormatter();
  if (!kernel) return undefined;
  returnFormatter(kernel);
  return new KernelFormatter(settings, sink);
}

const flagsFor = ({ encode, rawNumbers, preserveDigits, rawStrings, colour, keyOrder }: FormatSettings): number =>
  (encode.ensureAscii ? FormatterFlag.EnsureAscii : 0) |
  (rawNumbers ? FormatterFlag.RawNumbers : 0) |
  (preserveDigits ? FormatterFlag.PreserveDigits : 0) |
  (rawStrings ? FormatterFlag.RawStrings : 0) |
  (colour ? FormatterFlag.Colour : 0) |
  (keyOrder === 'as-is' ? 0 : FormatterFlag.ReorderRepeats) |
  (keyOrder === 'sorted' ? FormatterFlag.ReorderAll : 0);

/** The bytes before a key's text: its quote, and with colour `ESC[1m`. */
const keyOffsetFor = ({ colour }: FormatSettings): number => (colour ? 5 : 1);

function reorderIn({ bytes }: FormatterKernel, settings: FormatSettings): Reorder {
  const text = { bytes, view: new DataView(bytes.buffer), length: 0 };
  const held = new HeldMembers(text, settings.keyOrder, keyOffsetFor(settings));
  return (first, last, gap, end) => {
    for (let member = first; member <= last; member += MemberField.Size) {
      held.add(text.view.getInt32(member, true), text.view.getInt32(member + MemberField.KeyLength, true));
    }
    text.length = end;
    held.settle(0, gap);
    return text.length;
  };
}

/** Goes through the kernel in place of a number that no window can hold. No escape sequence of a colour has this digit. */
const PLACEHOLDER = '7';

const isInNumber = (byte: number): boolean => isDigit(byte) || '+-.eE'.includes(String.fromCharCode(byte));

class KernelFormatter implements Formatter {
  readonly ordersSmallObjects = true;
  /** It is released between documents, so that many files, or two passes in turn, need only one. */
  private kernel: FormatterKernel | undefined;
  private readonly keySeparator: Uint8Array;
  private readonly itemSeparator: Uint8Array;
  private readonly indent: Uint8Array | undefined;
  /** The item separator, a newline, and as much indentation as the kernel writes out. */
  private readonly gap: Uint8Array;
  private reorder: [FormatterKernel, Reorder] | undefined;

  constructor(
    private readonly settings: FormatSettings,
    private readonly sink: Sink,
  ) {
    const { keySeparator, itemSeparator, indent } = settings.encode;
    this.keySeparator = bytesOf(keySeparator);
    this.itemSeparator = bytesOf(itemSeparator);
    this.indent = indent === undefined ? undefined : bytesOf(indent);
    const levels = indent ? Math.floor(FormatterLimit.Indentation / bytesOf(indent).length) : 0;
    this.gap = bytesOf(`${itemSeparator}\n${indent?.repeat(levels)}`);
  }

  private borrow(): FormatterKernel {
    const { settings, keySeparator, itemSeparator, indent } = this;
    const kernel = borrowFormatter();
    if (!kernel) throw new RangeError('There is no memory left for the formatter');
    kernel.bytes.set(keySeparator, FormatterAddress.KeySeparator);
    kernel.bytes.set(this.gap, FormatterAddress.ItemSeparator);
    const flags = flagsFor(settings) | (isFiltered(settings) ? FormatterFlag.MarkRawStrings : 0);
    kernel.exports.setLayout(flags, keySeparator.length, itemSeparator.length, indent?.length ?? -1);
    if (this.reorder?.[0] !== kernel) this.reorder = [kernel, reorderIn(kernel, settings)];
    kernel.reorder = this.reorder[1];
    return kernel;
  }

  *write(text: Uint8Array): Steps<number> {
    const kernel = this.kernel ?? this.borrow();
    this.kernel = kernel;
    let start = 0;
    for (let used = -1; used !== 0 && start < text.length; start += used) {
      const isLast = text.length - start <= Limit.Window;
      const window = text.subarray(start, isLast ? text.length : wholeCharacters(text, start + Limit.Window));
      used = format(kernel, window);
      if (used === 0 && !isLast) used = yield* this.writeLongNumber(kernel, text.subarray(start));
      yield* this.writeOutput(kernel, readyOutput(kernel));
      kernel.exports.dropReady();
    }
    if (kernel.exports.isBetweenDocuments()) {
      returnFormatter(kernel);
      this.kernel = undefined;
    }
    return start;
  }

  /** Returns the length of the number that starts `text`, or 0 if it may be incomplete. */
  private *writeLongNumber(kernel: FormatterKernel, text: Uint8Array): Steps<number> {
    const length = text.findIndex((byte) => !isInNumber(byte));
    if (length < 0) return 0;
    const number = text.subarray(0, length);
    const isRespelled = !this.settings.rawNumbers && number.some((byte) => !isDigit(byte) && byte !== Char.Minus);
    // Every object around it is large, so no output is held afterwards.
    kernel.exports.passInput(Limit.Window + 1);
    format(kernel, bytesOf(`${PLACEHOLDER} `));
    const output = readyOutput(kernel);
    const at = output.lastIndexOf(PLACEHOLDER.charCodeAt(0));
    yield* this.writeOutput(kernel, output.subarray(0, at));
    yield* this.sink.write(isRespelled ? bytesOf(respellFloat(textOf(number), this.settings)) : number);
    yield* this.writeOutput(kernel, output.subarray(at + 1));
    kernel.exports.dropReady();
    return length;
  }

  private *writeOutput({ exports }: FormatterKernel, output: Uint8Array): Steps {
    if (this.indent && exports.hasIndentMarks()) yield* writeWithIndentation(output, this.indent, this.sink);
    else if (output.length > 0) yield* this.sink.write(output);
  }
}

function format({ bytes, exports }: FormatterKernel, window: Uint8Array): number {
  bytes.set(window, Address.Input);
  return exports.format(window.length);
}

const readyOutput = ({ bytes, exports }: FormatterKernel): Uint8Array =>
  bytes.subarray(FormatterAddress.Output, exports.readyEnd());
