// Reads the answer in a reply that arrives in chunks, for the option `extract`.
import { JSONDecodeError, placeOf, relocate } from '../core/errors.js';
import { placeAfter } from '../core/place.js';
import type { Fault } from '../decode/faults.js';
import type { DecodeSettings } from '../decode/options.js';
import { Transcoder } from '../io/read/transcoder.js';
import { isFault, textOf } from '../stream/utf8.js';
import { CandidateFinder } from './candidates.js';
import { hintForMistake, noJson, unterminated } from './hints.js';
import { PartialReader } from './partial-reader.js';
import { CONTEXT } from './patterns.js';
import { probe, probeSettings } from './probe.js';
import { type Found, ProseSkipper } from './prose-skipper.js';
import { SnapshotBuilder } from './snapshot-builder.js';

/** How much of what follows the answer can show that a mistake has closed it early. */
const SEQUEL_LENGTH = 5 * CONTEXT;

function withHint(error: JSONDecodeError): JSONDecodeError {
  const isMistake = error.code === 'syntax' || error.code === 'extra-data';
  return isMistake ? relocate(error, { place: placeOf(error), hint: hintForMistake(error, false) }) : error;
}

export class ReplyReader {
  readonly builder = new SnapshotBuilder();
  /** It is not given `jsonc`, since a URL in the prose is no comment. */
  private readonly transcoder: Transcoder;
  private readonly skipper: ProseSkipper;
  private answer: PartialReader | undefined;
  /** The latest text that `answer` was given, and its end in the reply. */
  private recent = '';
  private pos = 0;
  /** What follows the answer, and the error that `loads` has for that. */
  private sequel: { text: string; readonly error: JSONDecodeError } | undefined;

  /** `mayGoOn` says that the input is only the reply so far. */
  constructor(
    private readonly settings: DecodeSettings,
    private readonly mayGoOn: boolean,
  ) {
    this.transcoder = new Transcoder({ encoding: settings.encoding });
    this.skipper = new ProseSkipper(settings);
  }

  /** @throws JSONDecodeError if the answer has a mistake. */
  push(chunk: string | Uint8Array): void {
    for (const piece of this.transcoder.push(chunk)) {
      if (!isFault(piece)) this.take(textOf(piece));
      else if (!this.builder.isClosed) throw this.errorAtEnd(piece);
    }
  }

  /** @throws JSONDecodeError if there is no answer, or with the code `truncated` if the input ends early. */
  end(): void {
    // What is left after that is half a character, in a reply that is cut off or after its answer.
    for (const piece of this.transcoder.push(undefined)) if (!isFault(piece)) this.take(textOf(piece));
    if (!this.answer) this.settle();
    if (this.sequel) this.checkSequel(this.sequel.text, this.sequel.error);
    else if (!this.builder.isClosed) this.answer?.end();
  }

  private take(text: string): void {
    if (this.sequel) this.sequel.text += text.slice(0, SEQUEL_LENGTH - this.sequel.text.length);
    else if (this.answer) this.read(this.answer, text);
    else this.follow(this.skipper.push(text));
  }

  private follow(found: Found | undefined): void {
    if (!found) return;
    this.answer = new PartialReader(this.settings, found.place, this.builder);
    this.pos = found.place.pos;
    this.read(this.answer, found.text);
  }

  private read(answer: PartialReader, text: string): void {
    this.recent = this.recent.slice(-CONTEXT) + text;
    this.pos += text.length;
    try {
      answer.push(text);
    } catch (error) {
      // An error with a `doc` is from a hook.
      if (!(error instanceof JSONDecodeError) || error.doc) throw error;
      if (!this.builder.isClosed) throw withHint(error);
      this.sequel = { text: this.recent.slice(error.pos - this.pos).slice(0, SEQUEL_LENGTH), error };
    }
  }

  /** Throws if `extract` would take the answer for a fragment. Only its kind matters there, so a short one stands in. */
  private checkSequel(text: string, error: JSONDecodeError): void {
    const standIn = Array.isArray(this.builder.snapshot()) ? '[""]' : '{"":""}';
    const [first] = new CandidateFinder(standIn + text, this.settings).candidates;
    if (first?.start === 0 && first.state === 'broken') throw withHint(error);
  }

  /** Decides at the end of a reply in which nothing was certain to be the answer. */
  private settle(): void {
    const { fallback, reasoning, rest } = this.skipper;
    if (this.mayGoOn) {
      // A citation is most often followed by the answer.
      if (!fallback?.mayCite) this.follow(fallback);
      return;
    }
    if (reasoning) throw unterminated('reasoning block starting', '', reasoning.place.pos, reasoning.place);
    const isCut = /^[[{]/.test(rest.text) && probe(rest.text, 0, probeSettings(this.settings)).code === 'truncated';
    if (!isCut && !fallback)
      throw this.skipper.isInEmptyFence ? unterminated('code fence', '', rest.place.pos, rest.place) : noJson('');
    this.follow(isCut ? rest : fallback);
  }

  private errorAtEnd(fault: Fault): JSONDecodeError {
    if (this.answer) return this.answer.errorAtEnd(fault);
    const { text, place: start } = this.skipper.rest;
    const place = placeAfter(start, text, 0, text.length);
    return new JSONDecodeError(fault[0], '', place.pos, { code: fault[1], place });
  }
}
