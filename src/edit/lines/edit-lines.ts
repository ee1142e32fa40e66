// Edits each record of a file of JSON Lines, in flat memory. Whatever is not a changed record keeps its bytes.
import { JSONDecodeError, placeOf, relocate } from '../../core/errors.js';
import { placeAfter, placeWithin } from '../../core/place.js';
import { readJsonc } from '../../decode/jsonc.js';
import { type DecoderOptions, type DecodeSettings, decodeSettings } from '../../decode/options.js';
import { Validator } from '../../decode/parser.js';
import { encodeSettings } from '../../encode/options.js';
import type { Steps } from '../../io/steps.js';
import type { Sink, TransferOptions } from '../../io/types.js';
import { type Computation, type Dialect, printComputed } from '../computed.js';
import { Document, readDocument } from '../parse/document.js';
import { HeapMeter, type Tick } from '../parse/heap-meter.js';
import { encodeLike } from '../reencode.js';
import { type Block, BlockReader } from './blocks.js';
import { printUniform, spacingOf } from './uniform-line.js';

/** The records that take the place of one: none, one or several. */
export type Replacer = (record: unknown, lineno: number) => readonly unknown[];

/** Files that were joined may each have a byte-order mark. */
const LINE = /(\ufeff?)([^\r\n]*)(\r?\n|\r|$)/g;

export class LinesEditor {
  private readonly settings: DecodeSettings;
  private readonly computation: Computation;
  /** The line break that the file has used last. */
  private lineBreak = '\n';

  constructor(
    private readonly replace: Replacer,
    { reading, convert }: Dialect,
    options: DecoderOptions,
    private readonly tick?: Tick,
  ) {
    this.settings = { ...decodeSettings(options), ...reading };
    this.computation = { settings: encodeSettings({ maxDepth: options.maxDepth }), convert };
  }

  /** Writes the new content of the file to `sink`. Returns whether it differs. @throws JSONDecodeError */
  *run(path: string, sink: Sink, transfer: TransferOptions): Steps<boolean> {
    const reader = yield* BlockReader.open(path, this.settings, transfer, this.tick);
    let hasChanged = false;
    try {
      for (let block = yield* reader.read(); block; block = yield* reader.read()) {
        const text = this.editBlock(block);
        hasChanged ||= text !== block.text;
        yield* sink.write(block.mark);
        yield* sink.write(text === block.text ? block.bytes : encodeLike(text, block.text, block.bytes, block.charset));
      }
    } finally {
      yield* reader.close();
    }
    return hasChanged;
  }

  private editBlock({ text, place }: Block): string {
    let lineno = place.lineno;
    return text.replace(LINE, (whole: string, mark: string, line: string, ending: string, offset: number) => {
      this.lineBreak = ending || this.lineBreak;
      try {
        const lines = this.editLine(line, ending === '\r' ? lineno : lineno++);
        return lines ? mark + lines.join(this.lineBreak) + (lines.length > 0 ? ending : '') : whole;
      } catch (error) {
        if (!(error instanceof JSONDecodeError)) throw error;
        throw relocate(error, { place: placeWithin(placeAfter(place, text, 0, offset + mark.length), placeOf(error)) });
      }
    });
  }

  /** Undefined for a line without a record. */
  private editLine(line: string, lineno: number): string[] | undefined {
    if (line === '') return undefined;
    const { settings, computation, tick } = this;
    const spacing = spacingOf(line);
    const doc = spacing ? new Document(line, line, settings, new HeapMeter(tick)) : readDocument(line, settings, tick);
    if (doc.wasBlank) return undefined;
    const print = (value: unknown): string =>
      (spacing && printUniform(doc, spacing, value, computation)) ?? printComputed(doc, value, computation);
    return this.replace(doc.root, lineno).map(print);
  }
}

/** Whether a text starts with a document on one line, and has more on a later one. Undefined if it ends too soon to tell. */
function startsAsLines(text: string, settings: DecodeSettings): boolean | undefined {
  const [, first, next] = /^\s*(\S[^\r\n]*)?\s*(.?)/.exec(readJsonc(text, (json) => json)) as string[];
  // A slash is the start of a comment that has not ended yet.
  if (first === undefined || first[0] === '/' || next === '' || next === '/') return undefined;
  try {
    new Validator(first, settings).document();
    return true;
  } catch {
    return false;
  }
}

/** Reads as much of a file as it takes to tell JSON Lines from a document. @throws JSONDecodeError */
export function* isJsonLines(path: string, options: DecoderOptions, tick?: Tick): Steps<boolean> {
  const settings = decodeSettings(options);
  const reader = yield* BlockReader.open(path, settings, {}, tick);
  try {
    let [text, tried] = ['', 0];
    for (let block = yield* reader.read(); block; block = yield* reader.read()) {
      text += block.text;
      // Doubling keeps this linear.
      if (text.length < 2 * tried) continue;
      tried = text.length;
      new HeapMeter(tick).reserveText(text.length);
      const verdict = startsAsLines(text, settings);
      if (verdict !== undefined || text.length > settings.maxBytes) return verdict === true;
    }
    return text.length > tried && startsAsLines(text, settings) === true;
  } finally {
    yield* reader.close();
  }
}
