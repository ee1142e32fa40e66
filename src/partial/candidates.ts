// Finds what may be the answer in a model's reply, in one pass. It steps over each piece of JSON as a whole, so a tag,
// a fence or a bracket inside one means nothing.
import { containerEnd, readJsonc } from '../decode/jsonc.js';
import type { DecodeSettings } from '../decode/options.js';
import { probe, probeSettings } from './probe.js';

/** Where a candidate stands. A later one wins. */
export const enum Setting {
  Prose,
  Fence,
  JsonFence,
}

export interface Candidate {
  readonly start: number;
  readonly end: number;
  /** One that is cut runs to the end of the reply. One that is broken looks like JSON, but has a mistake. */
  readonly state: 'complete' | 'cut' | 'broken';
  readonly setting: Setting;
}

const REASONING = 'think|thinking|thoughts?|reasoning|reflection|scratchpad|analysis';
/** Such as `<think>`, `</thinking>`, `<seed:think>` or `[THINK]`, unless it is quoted as code. */
const TAG = `(?<!\`)<(/?)(?:\\w+:)?(${REASONING})(?:\\s[^<>]*)?>|\\[(/?)(think)\\]`;
const FENCE = '(`{3,}|^ {0,3}~{3,})';
const MARKUP = `${TAG}|${FENCE}`;
/** The language of a fence, and perhaps a file name or attributes. */
const INFO = /[ \t]*(?:([a-z][\w+#./-]*)(?::[\w./-]+|[ \t]+\w+=[^\n`]*)?)?\s*/iy;

/** How an object starts, perhaps within arrays, even if it is written as in JavaScript or Python. */
const OBJECT_START =
  /[[ \t\r\n]*(?:\{\s*(?:"[^"\n]{0,200}"|(?:['“][^'”\n]{0,200}['”]|[\w$][\w$ -]{0,40})\s*:)|(?:\{\s*)?\/[/*])/y;
/** How an array of several elements starts. */
const LIST_START = /[[ \t\r\n]+(?:"[^"]*"|'[^'\n]*'|-?\d[\d.e+-]*|true|false|null|none|\])[\s\]]*[,[{]/iy;
/** A bracket that prose names, as in `starts with "[" and`, or the checkbox of a list. */
const PROSE_BRACKET = /(?<=")."[\s.,;)]|(?<=[-*] )\[ \] /y;
/** Brackets before a character that cannot follow them. The parser would find that too, but its failures are slow. */
const FALSE_START = /[[ \t\r\n]*(?:\{[ \t\r\n]*(?=[^"} \t\r\n])|(?=[^-\d"'[\]{tfnNI \t\r\n]))/y;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

export const startsObject = (text: string, index: number): boolean => matchAt(OBJECT_START, text, index) !== null;

interface OpenFence {
  readonly marker: string;
  readonly language: string;
  /** Where its content starts, and how many candidates came before that. */
  readonly start: number;
  readonly earlier: number;
}

export class CandidateFinder {
  readonly candidates: Candidate[] = [];
  /** Where a reasoning block starts that is never closed. */
  openReasoning: number | undefined;
  private readonly settings: DecodeSettings;
  private readonly markup = new RegExp(MARKUP, 'gim');
  /** The text and a space, in which a bracket that closes at the very end differs from none. */
  private readonly padded: string;
  private fence: OpenFence | undefined;
  /** A search for a closing bracket may read all the rest in vain, so that is allowed only once. */
  private maySearchAhead = true;

  constructor(
    private readonly text: string,
    settings: DecodeSettings,
  ) {
    this.settings = probeSettings(settings);
    this.padded = `${text} `;
    const next = new RegExp(`${MARKUP}|[[{]`, 'gim');
    for (let match = next.exec(text); match; match = next.exec(text)) {
      const [whole, slash, name, bracketSlash, bracketName, marker] = match;
      if (marker) next.lastIndex = this.atFence(marker.trim(), match.index, next.lastIndex);
      else if (slash || bracketSlash) this.forgetAll();
      else if (whole.length > 1) next.lastIndex = this.skipReasoning(name ?? bracketName, match.index);
      else next.lastIndex = this.atBracket(match.index);
    }
    this.closeFence(this.openReasoning ?? text.length, false);
  }

  /** Some servers send no opening tag, so all that comes before a lone closing one is reasoning. */
  private forgetAll(): void {
    this.candidates.length = 0;
    this.fence = undefined;
  }

  private skipReasoning(name: string, start: number): number {
    const closer = matchAt(new RegExp(`[<[]/(?:\\w+:)?${name}\\s*[>\\]]`, 'gi'), this.text, start);
    if (!closer) this.openReasoning = start;
    return closer ? closer.index + closer[0].length : this.text.length;
  }

  private atFence(marker: string, start: number, end: number): number {
    const { text, fence } = this;
    const [info, language = ''] = matchAt(INFO, text, end) as RegExpExecArray;
    if (fence && !marker.startsWith(fence.marker)) return end;
    // A fence that names JSON is an opening one, even after a stray fence in prose.
    const opens = !fence || /^json/i.test(language);
    this.closeFence(start, !opens);
    if (!opens) return end;
    const content = end + info.length;
    this.fence = { marker, language, start: content, earlier: this.candidates.length };
    const string = text[content] === '"' ? probe(text, content, this.settings) : undefined;
    return string && !string.code ? string.end : content;
  }

  /** Makes the content of the open fence a candidate, if it is JSON or says that it is. */
  private closeFence(limit: number, isClosed: boolean): void {
    const { text, fence } = this;
    if (!fence) return;
    this.fence = undefined;
    const { start, language } = fence;
    let end = Math.max(start, limit);
    // The reply may end in the middle of the closing fence.
    while (end > start && /[\s`~]/.test(text[end - 1])) end--;
    const saysJson = /json/i.test(language);
    const first: Candidate | undefined = this.candidates[fence.earlier];
    const startsWithJson = first?.start === start;
    if (!saysJson && !startsWithJson && (language !== '' || end === start)) return;

    const setting = saysJson ? Setting.JsonFence : Setting.Fence;
    const mayGoOn = !isClosed && end === text.length;
    const isCutNumber = mayGoOn && /^-?\d/.test(text.slice(start, start + 2));
    if (!isCutNumber && this.isComplete(start, end)) {
      this.candidates.push({ start, end, state: 'complete', setting });
    } else if (mayGoOn && (startsWithJson ? first.state === 'cut' : saysJson && !first)) {
      this.candidates.push({ start, end, state: 'cut', setting });
    } else if (
      isClosed &&
      end > start &&
      (saysJson || (language === '' && startsWithJson && first.state === 'broken'))
    ) {
      this.candidates.push({ start, end, state: 'broken', setting });
    }
  }

  private isComplete(start: number, end: number): boolean {
    const isOneValue = (json: string): boolean => {
      const reach = probe(json, 0, this.settings);
      return !reach.code && reach.end === json.length;
    };
    const slice = this.text.slice(start, end);
    return this.settings.jsonc ? readJsonc(slice, (json) => isOneValue(json.trim())) : isOneValue(slice);
  }

  private add(start: number, end: number, state: Candidate['state']): number {
    this.candidates.push({ start, end, state, setting: Setting.Prose });
    return end;
  }

  /** Returns where the search goes on. */
  private atBracket(start: number): number {
    const { text } = this;
    if (matchAt(PROSE_BRACKET, text, start)) return start + 1;
    const isObject = startsObject(text, start);
    const isList = matchAt(LIST_START, text, start) !== null;
    const falseStart = !isObject && !isList && matchAt(FALSE_START, text, start);
    if (falseStart) return start + falseStart[0].length;
    let reach = probe(text, start, this.settings);
    if (!reach.code) return this.add(start, reach.end, 'complete');
    // Nesting of any depth is followed in steps, so that it takes no memory.
    while (reach.code === 'max-depth') reach = probe(text, reach.end, this.settings);
    if (!reach.code) return this.add(start, this.brokenEnd(start, reach.end, reach.end), 'complete');

    if (reach.code === 'truncated') return this.add(start, text.length, 'cut');
    // What the parser took for its last string may be prose, up to the first quote of real JSON.
    const quote = text.slice(start, reach.end - 1).lastIndexOf('"');
    const resume = quote < 0 ? reach.end : start + quote;
    // `[0, 1)` is an interval.
    if (!isObject && (!isList || text[reach.end] === ')')) return resume;
    const end = this.brokenEnd(start, reach.end, isObject ? resume : undefined);
    if (this.settings.jsonc && this.isComplete(start, end)) return this.add(start, end, 'complete');
    // Without the character at fault, it would read as cut off.
    this.add(start, end === reach.end && text[end] !== '`' ? end + 1 : end, 'broken');
    return end;
  }

  /** The end of JSON with a mistake at `fault`. An object that is never closed runs to the markup after `objectFrom`. */
  private brokenEnd(start: number, fault: number, objectFrom: number | undefined): number {
    const { text } = this;
    if (this.maySearchAhead && !text.startsWith('```', fault)) {
      const end = containerEnd(this.padded, start);
      if (end <= text.length) return end;
      this.maySearchAhead = false;
    }
    return objectFrom === undefined ? fault : (matchAt(this.markup, text, objectFrom)?.index ?? text.length);
  }
}
