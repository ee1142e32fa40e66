// Writes results as JSON. It copies their text, and the formatter lays that out.
import { appendRange, ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { sequenceFormatter } from '../../format/sequence.js';
import type { Pass } from '../../io/pass.js';
import type { Steps } from '../../io/steps.js';
import { bytesOf } from '../../stream/utf8.js';
import { type Field, nameOfField } from '../fields.js';
import { type Match, WHOLE } from '../match.js';
import type { Destination, Output, Parallel } from '../stages.js';
import { type OutputSettings, stateless } from './settings.js';

/** A member of the object that the fields make: a captured value, or else an object of other such members. */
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
function writeObject(members: readonly Member[], result: Match, text: ByteBuffer): boolean {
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

/** Gives the results to a pass, as a sequence of documents. */
export class JsonOutput implements Output<Match> {
  protected readonly text = new ByteBuffer();
  private readonly members: Member[] | undefined;
  /** Whether a result has begun in `addPart`, and whether the text is only whole, small results. */
  private isInResult = false;
  private isChecked = true;

  constructor(
    private readonly pass: Pass,
    fields?: readonly Field[],
    readonly parallel?: Parallel,
  ) {
    this.members = fields && membersFor(fields);
  }

  get isFull(): boolean {
    return this.text.length >= CHUNK_BYTES;
  }

  protected startResult(_result: Match): void {}

  addPart(part: Match): void {
    if (!this.isInResult) this.startResult(part);
    this.isInResult = true;
    part.copy(WHOLE, this.text);
  }

  add(result: Match): void {
    const { text } = this;
    const start = text.length;
    if (!this.isInResult) this.startResult(result);
    if (this.members) writeObject(this.members, result, text);
    else result.copy(WHOLE, text);
    text.byte(Char.Newline);
    if (this.isInResult || text.length - start > CHUNK_BYTES) this.isChecked = false;
    this.isInResult = false;
  }

  *flush(): Steps {
    const isChecked = this.isChecked && !this.isInResult;
    this.isChecked = true;
    if (this.text.length > 0) yield* this.pass(this.text.takeBytes(), isChecked);
  }

  *finish(succeeded: boolean): Steps {
    yield* this.flush();
    if (succeeded) yield* this.pass(undefined);
  }
}

export const jsonOutput = ({ style, maxBytes, fields }: OutputSettings, { sink }: Destination): JsonOutput =>
  new JsonOutput(sequenceFormatter(style, sink, maxBytes), fields, stateless(sink));
