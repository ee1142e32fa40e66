// Writes results as jq does, or hands them to one of the outputs of `query`.
import { appendText, ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { printable } from '../../core/errors.js';
import { escapeLoneSurrogates } from '../../core/strings.js';
import { sequenceFormatter } from '../../format/sequence.js';
import { COMPACT } from '../../format/style.js';
import { runSync, type Steps, wait } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { Match, matchWithoutCaptures, WHOLE } from '../../query/match.js';
import { JsonOutput } from '../../query/output/json.js';
import { stateless } from '../../query/output/settings.js';
import type { Output, Parallel } from '../../query/stages.js';
import { JqError } from '../errors.js';
import type { Tick } from '../values/budget.js';
import { type JsonStyle, toJson } from '../values/to-json.js';
import type { Value } from '../values/value.js';
import { valueOfText } from './builder.js';
import { coloured, type Palette } from './colour.js';
import type { JqResult } from './program.js';

/** Plain data. An `indent` that is empty gives lines without indentation. */
export interface JqStyle extends JsonStyle {
  /** A string is written without quotes. */
  readonly raw?: boolean;
  /** What follows each result. */
  readonly ending: '\n' | '' | '\0';
  /** A record separator precedes each result, as in RFC 7464. */
  readonly isSequence?: boolean;
  readonly palette?: Palette;
  /** Characters that could drive a terminal are escaped. */
  readonly isTerminal?: boolean;
}

const DELETE = 0x7f;

/** Whether the formatter can write a result in this style from its text. */
export const copiesText = ({ indent, ending, isSequence, palette, isTerminal }: JqStyle): boolean =>
  indent !== '' && ending === '\n' && !isSequence && !palette && !isTerminal;

/** A value as JSON in that style, without what surrounds a result. */
export function styled(value: Value, style: JqStyle): string {
  let json =
    style.indent === '' ? toJson(value, { ...style, indent: '\t' }).replaceAll('\t', '') : toJson(value, style);
  if (style.isTerminal) json = json.replace(/[^\0-~]+/g, printable);
  return style.palette ? coloured(json, style.palette) : json;
}

export class JqOutput implements Output<JqResult> {
  readonly parallel: Parallel;
  /** What is ready to be written. It is followed by the results in `text` or those in `copies`, never both. */
  private readonly ready = new ByteBuffer();
  private text = '';
  private readonly copies: JsonOutput | undefined;
  private hasCopies = false;
  /** The first byte of a result that has begun in `addPart`. */
  private begun: number | undefined = undefined;

  constructor(
    private readonly style: JqStyle,
    maxBytes: number,
    private readonly sink: Sink,
    private readonly tick?: Tick,
  ) {
    this.parallel = stateless(sink);
    if (!copiesText(style)) return;
    const { indent, sortKeys, ascii = false, raw = false } = style;
    const encode = { ...(indent === undefined ? COMPACT : { indent }), sortKeys, ensureAscii: ascii };
    const toReady: Sink = { write: (bytes) => wait(this.appendFormatted(bytes)), *close() {} };
    const format = sequenceFormatter(
      { encode, rawNumbers: true, rawStrings: raw && !ascii, colour: false },
      toReady,
      maxBytes,
    );
    this.copies = new JsonOutput(format);
  }

  get isFull(): boolean {
    return this.ready.length + this.text.length >= CHUNK_BYTES || (this.hasCopies && this.copies?.isFull === true);
  }

  addPart(part: Match): void {
    if (this.begun === undefined) this.settle();
    this.begun ??= part.firstByte(WHOLE);
    this.hasCopies = true;
    this.copies?.addPart(part);
  }

  add(result: JqResult): void {
    if (!(result instanceof Match)) this.addValue(result);
    else if (this.copies && (this.begun !== undefined || !this.style.raw || result.firstByte(WHOLE) !== Char.Quote)) {
      if (this.text) this.settle();
      this.hasCopies = true;
      this.copies.add(result);
      if (this.begun !== undefined) this.settle();
      this.begun = undefined;
    } else this.addValue(valueOfText(result.bytes, result.start(WHOLE), result.end(WHOLE), this.tick));
  }

  private addValue(value: Value): void {
    const { style } = this;
    if (this.hasCopies) this.settle();
    if (!style.raw || typeof value !== 'string') this.text += (style.isSequence ? '\x1e' : '') + styled(value, style);
    else if (style.ascii) this.text += toJson(value, style);
    else if (style.ending !== '\0' || !value.includes('\0')) this.text += escapeLoneSurrogates(value);
    else throw new JqError('Cannot dump a string containing NUL with NUL as the terminator', 'runtime');
    this.text += style.ending;
  }

  /** Moves the results that are waiting to `ready`. */
  private settle(): void {
    if (this.hasCopies) runSync((this.copies as JsonOutput).flush(), 'flush');
    this.hasCopies = false;
    appendText(this.ready, this.text);
    this.text = '';
  }

  /** The formatter's escapes are Python's, which differ from jq's only in leaving DEL as it is. */
  private appendFormatted(bytes: Uint8Array): void {
    const { ready, style } = this;
    const isRaw = this.begun === Char.Quote && style.raw;
    let start = 0;
    for (let at = isRaw ? -1 : bytes.indexOf(DELETE); at >= 0; at = bytes.indexOf(DELETE, start)) {
      ready.append(bytes.subarray(start, at));
      ready.ascii('\\u007f');
      start = at + 1;
    }
    ready.append(bytes.subarray(start));
  }

  *flush(): Steps {
    this.settle();
    if (this.ready.length > 0) yield* this.sink.write(this.ready.takeBytes());
  }

  finish(): Steps {
    return this.flush();
  }
}

/** Gives `output` the text of each result. */
export function asText(output: Output<Match>): Output<JqResult> {
  const [text, match] = [new ByteBuffer(), matchWithoutCaptures()];
  return {
    parallel: output.parallel,
    get isFull() {
      return output.isFull;
    },
    add(result) {
      if (!(result instanceof Match)) appendText(text, toJson(result));
      output.add(result instanceof Match ? result : match.setText(text.takeBytes()));
    },
    addPart: output.addPart?.bind(output),
    flush: () => output.flush(),
    finish: (succeeded) => output.finish(succeeded),
  };
}
