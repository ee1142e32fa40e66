// Prints results as JSON. It copies their text, and the formatter lays that out.

import { COMPACT, formatter } from '../../cli/query/print/formats.js';
import { Printer } from '../../cli/query/print/printer.js';
import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { formatKey } from '../../core/paths.js';
import type { Pass } from '../../io/pass.js';
import type { Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { type PathLink, pathOf } from '../../stream/path-link.js';
import { appendRange } from '../../stream/span.js';
import { bytesOf } from '../../stream/utf8.js';
import { nameOfField } from '../fields.js';
import { type Result, WHOLE } from '../match.js';
import type { Field, Plan } from '../path-program.js';

/** A member of the object that `--fields` makes: a captured value, or else an object of other such members. */
interface Member {
  /** Its key in quotes, and a colon. */
  readonly label: Uint8Array;
  capture: number | undefined;
  readonly members: Member[];
}

/** Names nest as they did. An index stays in the name, as in `tags[1]`, since an array would lose the position. */
function membersFor(fields: readonly Field[]): Member[] {
  const top: Member[] = [];
  const known = new Map<string, Member>();
  for (const { keys, capture } of fields) {
    const index = keys.findIndex((key) => typeof key === 'number');
    const nested = index < 0 ? keys.length : Math.max(index - 1, 0);
    const names = index < 0 ? keys : [...keys.slice(0, nested), nameOfField(keys.slice(nested))];
    let siblings = top;
    for (const [i, name] of names.entries()) {
      const id = JSON.stringify(names.slice(0, i + 1));
      const member = known.get(id) ?? { label: bytesOf(`${JSON.stringify(name)}:`), capture: undefined, members: [] };
      if (!known.has(id)) siblings.push(member);
      known.set(id, member);
      if (i === names.length - 1) member.capture = capture;
      siblings = member.members;
    }
  }
  return top;
}

/** Writes the members that the result has, and returns whether there were any. */
function writeObject(members: readonly Member[], result: Result, text: ByteBuffer): boolean {
  text.byte(Char.OpenBrace);
  const first = text.length;
  for (const { label, capture, members: inner } of members) {
    if (capture !== undefined && !result.has(capture)) continue;
    const start = text.length;
    if (start > first) text.byte(Char.Comma);
    appendRange(text, label, 0, label.length);
    if (capture !== undefined) result.copy(capture, text);
    else if (!writeObject(inner, result, text)) text.length = start;
  }
  text.byte(Char.CloseBrace);
  return text.length > first + 1;
}

export class JsonPrinter extends Printer {
  private readonly members: Member[] | undefined;
  /** Whether a result has begun in `addPart`, and whether the text is only whole, small results. */
  private isInResult = false;
  private isChecked = true;

  /** `pass` is given the results as a sequence of documents. */
  constructor(
    plan: Plan,
    private readonly pass: Pass,
  ) {
    super(plan);
    this.members = plan.fields && membersFor(plan.fields);
  }

  protected startResult(_link: PathLink | undefined): void {}

  override addPart(bytes: Uint8Array, link: PathLink | undefined): void {
    if (!this.isInResult) this.startResult(link);
    this.isInResult = true;
    this.text.append(bytes);
  }

  protected override print(result: Result): void {
    const { text } = this;
    const start = text.length;
    if (!this.isInResult) this.startResult(result.link);
    if (this.members) writeObject(this.members, result, text);
    else result.copy(WHOLE, text);
    text.byte(Char.Newline);
    if (this.isInResult || text.length - start > CHUNK_BYTES) this.isChecked = false;
    this.isInResult = false;
  }

  override *flush(): Steps {
    const isChecked = this.isChecked && !this.isInResult;
    this.isChecked = true;
    if (this.text.length > 0) yield* this.pass(this.text.takeBytes(), isChecked);
  }
}

/** Writes each result after a comma, for `arraySink`. */
export class ElementPrinter extends JsonPrinter {
  constructor(plan: Plan, sink: Sink) {
    super(plan, (text) => sink.write(text as Uint8Array));
  }

  protected override startResult(): void {
    this.text.byte(Char.Comma);
  }
}

/** Formats what `ElementPrinter`s write as one array. After a failure the array stays open, so that it cannot be misread. */
export function arraySink({ request, settings }: Plan, sink: Sink): Sink {
  const format = formatter(request, sink, settings.maxBytes);
  let isEmpty = true;
  return {
    *write(bytes) {
      if (isEmpty) yield* format(Uint8Array.of(Char.OpenBracket));
      yield* format(bytes.subarray(isEmpty ? 1 : 0));
      isEmpty = false;
    },
    *close(succeeded) {
      if (!succeeded) return;
      yield* format(bytesOf(isEmpty ? '[]' : ']'));
      yield* format(undefined);
    },
  };
}

const spellPath = (link: PathLink | undefined): string =>
  pathOf(link).reduce((path: string, key) => path + (typeof key === 'number' ? `[${key}]` : formatKey(key)), '$');

/** Puts the next of `labels` before each line. */
function labelling(labels: string[], sink: Sink): Sink {
  const text = new ByteBuffer();
  let isLineStart = true;
  return {
    *write(bytes) {
      let used = 0;
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        if (isLineStart) text.append(bytesOf(labels[used++]));
        end = bytes.indexOf(Char.Newline, start) + 1 || bytes.length;
        appendRange(text, bytes, start, end);
        isLineStart = bytes[end - 1] === Char.Newline;
        if (text.length >= CHUNK_BYTES) yield* sink.write(text.takeBytes());
      }
      labels.splice(0, used);
      yield* sink.write(text.takeBytes());
    },
    *close() {},
  };
}

/** Writes each result on one line, after its path. */
export class PathPrinter extends JsonPrinter {
  private readonly labels: string[];

  constructor(plan: Plan, sink: Sink) {
    const { request, settings } = plan;
    const labels: string[] = [];
    const style = { ...request, encode: { ...request.encode, ...COMPACT } };
    super(plan, formatter(style, labelling(labels, sink), settings.maxBytes));
    this.labels = labels;
  }

  protected override startResult(link: PathLink | undefined): void {
    this.labels.push(`${spellPath(link)} = `);
  }
}
