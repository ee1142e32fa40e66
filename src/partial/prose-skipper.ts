// Finds where the answer starts in a reply that arrives in chunks. Each decision looks at a bounded text, and waits until
// all of that is there, so the result does not depend on where the chunks are cut.
import { type Place, placeAfter, START } from '../core/place.js';
import type { DecodeSettings } from '../decode/options.js';
import {
  CONTEXT,
  closingTag,
  hasData,
  isCitation,
  isSubscript,
  matchAt,
  REASONING,
  standsOut,
  startsLine,
  startsList,
  startsObject,
  TAG,
} from './patterns.js';
import { probe, probeSettings } from './probe.js';

/** Text from the start of a value on, and its place in the reply. */
export interface Found {
  readonly text: string;
  readonly place: Place;
}

const NEXT = /[<[{`~]/g;
const WHOLE_TAG = /* @__PURE__ */ new RegExp(TAG, 'iy');
const TAG_START = /* @__PURE__ */ new RegExp(`^</?(?:[\\w:]*|(?:\\w+:)?(?:${REASONING})\\s[^<>]*)$`, 'i');
/** A fence and its language, up to the end of the line or a bracket. */
const FENCE = /^(?:`{3,}|~{3,})[ \t]*([\w+#-]*)[^\n[{<`]*/;
/** What decides whether a bracket starts an answer: the text up to the first double quote or closing bracket. */
const HEAD = /^[^"\]}]*["\]}]?/;
/** Three elements are too many for an interval, and need not wait for the closing bracket. */
const THIRD_ELEMENT = /^[[\s]+(?:(?:-?\d[\d.e+-]*|true|false|null)\s*,\s*){2}/;

/** More text is needed for a decision. */
const WAIT = -1;
const ANSWER = -2;

export class ProseSkipper {
  /** The longest value that may be only a part of the prose, such as `[2]`. It is the answer if no other follows. */
  fallback: (Found & { readonly mayCite: boolean }) | undefined;
  /** The open reasoning block. */
  reasoning: { readonly place: Place; readonly closer: RegExp } | undefined;
  private readonly settings: DecodeSettings;
  /** What is undecided, from `index` on, after some context. `place` is that of `index`. */
  private text = '';
  private index = 0;
  private place = START;
  /** Whether only white space has come since the start, the reasoning or an opening fence. */
  private isAtStart = true;
  /** The open fence. In one that names another language, only what comes first can be the answer. */
  private fence: 'json' | 'code' | undefined;

  constructor(settings: DecodeSettings) {
    this.settings = probeSettings(settings);
  }

  /** What is still undecided. */
  get rest(): Found {
    return { text: this.text.slice(this.index), place: this.place };
  }

  get isInEmptyFence(): boolean {
    return this.fence === 'json' && this.isAtStart;
  }

  /** Returns the start of the answer, once that is known. */
  push(chunk: string): Found | undefined {
    const dropped = Math.max(0, this.index - CONTEXT);
    this.text = this.text.slice(dropped) + chunk;
    this.index -= dropped;
    while (!this.reasoning || this.skipReasoning(this.reasoning.closer)) {
      const { text, index } = this;
      const start = matchAt(NEXT, text, index)?.index ?? text.length;
      this.isAtStart &&= text.slice(index, start).trim() === '';
      this.moveTo(start);
      const length = start === text.length ? WAIT : this.decide(text.slice(start, start + CONTEXT));
      if (length < 0) return length === ANSWER ? this.rest : undefined;
      this.moveTo(start + length);
    }
    return undefined;
  }

  private moveTo(index: number): void {
    this.place = placeAfter(this.place, this.text, this.index, index);
    this.index = index;
  }

  private skipReasoning(closer: RegExp): boolean {
    const match = matchAt(closer, this.text, this.index);
    if (match) {
      this.moveTo(match.index + match[0].length);
      this.reasoning = undefined;
      return true;
    }
    // The closing tag may be cut. A surrogate pair must not be, or it would count as two columns.
    const keptFrom = this.text.length - CONTEXT;
    if (keptFrom > this.index) this.moveTo(keptFrom - (/[\udc00-\udfff]/.test(this.text[keptFrom]) ? 1 : 0));
    return false;
  }

  /** Returns how many characters of `ahead` to skip, `WAIT` or `ANSWER`. */
  private decide(ahead: string): number {
    const mayWait = ahead.length < CONTEXT;
    const isQuoted = ahead[0] === '<' && this.text[this.index - 1] === '`';
    const tag = isQuoted ? null : matchAt(WHOLE_TAG, ahead, 0);
    if (tag) return this.atTag(tag);
    if (ahead[0] === '[' || ahead[0] === '{') return this.atBracket(ahead, mayWait);
    const fence = FENCE.exec(ahead);
    if (mayWait && (fence ? fence[0] === ahead : TAG_START.test(ahead) || /^[`~]{1,2}$/.test(ahead))) return WAIT;
    return fence ? this.atFence(fence) : this.skip(1);
  }

  private skip(length: number): number {
    this.isAtStart = false;
    return length;
  }

  private atTag([whole, slash, name, bracketSlash, bracketName]: RegExpExecArray): number {
    if (slash || bracketSlash) [this.fallback, this.fence] = [undefined, undefined];
    else this.reasoning = { place: this.place, closer: closingTag(name ?? bracketName) };
    this.isAtStart = true;
    return whole.length;
  }

  private atFence([whole, language]: RegExpExecArray): number {
    const saysJson = /json/i.test(language);
    const isBlock = startsLine(this.text, this.index);
    if (saysJson || (!this.fence && isBlock)) this.fence = saysJson || language === '' ? 'json' : 'code';
    else this.fence = undefined;
    this.isAtStart = this.fence !== undefined;
    return whole.length;
  }

  private atBracket(ahead: string, mayWait: boolean): number {
    const { text, index, isAtStart } = this;
    if (!isAtStart && (this.fence === 'code' || isSubscript(text, index))) {
      // It may still become `[THINK]`.
      return mayWait && /^\[\/?[a-z]{0,5}$/i.test(ahead) ? WAIT : this.skip(1);
    }
    const [head] = HEAD.exec(ahead) as RegExpExecArray;
    const isAnnounced = isAtStart || standsOut(text, index);
    if (isAnnounced && THIRD_ELEMENT.test(head)) return ANSWER;
    if (mayWait && !/["\]}]$/.test(head)) return WAIT;
    // Prose names a bracket, as in `starts with "["`.
    if (head.length === 2 && head[1] === '"' && text[index - 1] === '"') {
      if (ahead.length === 2) return WAIT;
      if (/[\s.,;)]/.test(ahead[2])) return this.skip(1);
    }
    const { code, end } = probe(head, 0, this.settings);
    if (code === 'truncated') return ANSWER;
    if (code) {
      // An answer with a mistake is followed too, so that it throws and no part of it passes for the answer.
      const isList = startsList(head, 0) && head[end] !== ')' && !/\.\.\.|…/.test(head);
      const hasStart = startsObject(head, 0) || isList || /^\[\s*['‘“]|^[[{\s]+\\"/.test(head);
      return hasStart &&
        (hasData(head) || (isAnnounced && (isList || /\/[/*]/.test(head))) || (isAtStart && this.fence))
        ? ANSWER
        : this.skip(1);
    }
    if (isCitation(head) ? isAtStart && this.fence : isAnnounced) return ANSWER;
    const isCheckbox = head === '[ ]';
    if (!isCheckbox && head.length > (this.fallback?.text.length ?? 0))
      this.fallback = { text: head, place: this.place, mayCite: isCitation(head) && /\d/.test(head) && !isAnnounced };
    return this.skip(head.length);
  }
}
