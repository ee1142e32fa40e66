// Finds what may be the answer in a model's reply, in one pass. It steps over each piece of JSON as a whole, so a tag,
// a fence or a bracket inside one means nothing. A mistake can make a piece seem to end early. The rest of it then turns
// up in the prose, as a member or a closing bracket, and the parts are joined into one broken candidate.
import { readJsonc } from '../decode/jsonc.js';
import type { DecodeSettings } from '../decode/options.js';
import { type Extent, extentOf } from './extent.js';
import { CONTEXT, closingTag, MARKUP, matchAt, startsLine, startsList, startsObject } from './patterns.js';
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
  /** Whether it may be part of a program, in a fence that names another language. */
  readonly isCode?: boolean;
  /** For a broken one without its closing bracket: whether it stops at its mistake, at prose, or at the end of the reply. */
  readonly unclosedAt?: 'mistake' | 'prose' | 'end';
}

/** The language of a fence, and perhaps a file name or attributes. */
const INFO = /[ \t]*(?:([a-z][\w+#./-]*)(?::[\w./-]+|[ \t]+\w+=[^\n`]*)?)?\s*/iy;
/** A bracket that prose names, as in `starts with "[" and`, or the checkbox of a list. */
const PROSE_BRACKET = /(?<=")."[\s.,;)]|(?<=[-*] )\[ \] /y;
/** Brackets before a character that cannot follow them. The parser would find that too, but its failures are slow. */
const FALSE_START = /[[ \t\r\n]*(?:\{[ \t\r\n]*(?=[^"} \t\r\n])|(?=[^-\d"'[\]{tfnNI \t\r\n]))/y;

/** Another member after a closing bracket, or the rest of a string and then a member. */
const MORE_MEMBERS = /(?:\s*,\s*|"[^\n{]{0,200}?",\s*)["'][^"'\n]{0,200}["']\s*:/y;
const NUMBERS = /\[\s*-?\d/y;
const WORD = /(?!True|False|None)[^/#"',]/y;
const KEY = /"[^"\n]{0,200}"\s*:/;
/** Text between two pieces that makes the second a member or an element. */
const BETWEEN_MEMBERS = /(?:["']\s*:|(?:^|["\d]|true|false|null)\s*,)$/;
/** Text that ends as the last member or element does. */
const LAST_MEMBER = /(?:["'”’]|(?:^|["'])\s*(?:[:,]\s*(?:-?\d[\d.e+-]*|true|false|null|none)\s*)+),?$/i;

/** An index, and how many candidates came before it. */
interface Mark {
  readonly start: number;
  readonly earlier: number;
}

interface OpenFence extends Mark {
  readonly marker: string;
  readonly language: string;
}

export class CandidateFinder {
  /** In the order of the text. */
  readonly candidates: Candidate[] = [];
  /** Where a reasoning block starts that is never closed. */
  openReasoning: number | undefined;
  private readonly settings: DecodeSettings;
  private readonly markup = new RegExp(MARKUP, 'gim');
  private fence: OpenFence | undefined;
  /** The brackets that are open in the prose. */
  private readonly openers: Mark[] = [];
  /** The first of the latest candidates that are joined as members are. A stray closing bracket would make them one. */
  private run: Mark | undefined;
  /** The end of the latest candidate or markup. */
  private proseStart = 0;
  /** How far a closing bracket has been sought in vain. Searching there again would take quadratic time. */
  private searchedTo = 0;

  constructor(
    private readonly text: string,
    settings: DecodeSettings,
  ) {
    this.settings = probeSettings(settings);
    const next = new RegExp(`${MARKUP}|[[{]|[\\]}](?!")`, 'gim');
    for (let match = next.exec(text); match; match = next.exec(text)) {
      const [whole, slash, name, bracketSlash, bracketName, marker] = match;
      if (whole === '[' || whole === '{') next.lastIndex = this.atOpener(match.index);
      else if (whole === ']' || whole === '}') this.atCloser(match.index);
      else {
        if (marker) next.lastIndex = this.atFence(marker.trim(), match.index, next.lastIndex);
        else if (slash || bracketSlash) this.forgetAll();
        else next.lastIndex = this.skipReasoning(name ?? bracketName, match.index);
        this.run = undefined;
        this.openers.length = 0;
        this.proseStart = next.lastIndex;
      }
    }
    this.closeFence(this.openReasoning ?? text.length, false);
  }

  /** Some servers send no opening tag, so all that comes before a lone closing one is reasoning. */
  private forgetAll(): void {
    this.candidates.length = 0;
    this.fence = undefined;
  }

  private skipReasoning(name: string, start: number): number {
    const closer = matchAt(closingTag(name), this.text, start);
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
    const { text, fence, candidates } = this;
    if (!fence) return;
    this.fence = undefined;
    const { start, language } = fence;
    let end = Math.max(start, limit);
    // The reply may end in the middle of the closing fence.
    while (end > start && /[\s`~]/.test(text[end - 1])) end--;
    const inside = candidates.splice(fence.earlier);
    const state = this.stateOfFence(fence, end, isClosed, inside[0]);
    const saysJson = /json/i.test(language);
    // After a stray fence, the next word of the prose passes for a language.
    const isCode = !saysJson && language !== '' && (isClosed || inside.at(-1)?.state === 'cut');
    const setting = saysJson ? Setting.JsonFence : Setting.Fence;
    if (state)
      candidates.push({
        start,
        end: state === 'cut' ? limit : end,
        state,
        setting,
        isCode: isCode && state === 'broken',
      });
    // The reply ends inside a broken answer, which keeps its fence's rank.
    else if (inside[0]?.start === start && inside[0].unclosedAt === 'end') inside[0] = { ...inside[0], setting };

    for (const candidate of inside) {
      if (!state) candidates.push({ ...candidate, isCode });
      // Each line of JSON Lines is whole. Any other piece is a part of the fence's content.
      else if (state === 'broken' && candidate.state === 'complete' && text[candidate.start - 1] === '\n')
        candidates.push(candidate);
    }
  }

  private stateOfFence(
    { start, language }: OpenFence,
    end: number,
    isClosed: boolean,
    first: Candidate | undefined,
  ): Candidate['state'] | undefined {
    const { text } = this;
    const saysJson = /json/i.test(language);
    const startsWithJson = first?.start === start;
    if (!saysJson && !startsWithJson && (language !== '' || end === start)) return undefined;
    if (!isClosed && startsWithJson && first.state === 'cut') return 'cut';
    const mayGoOn = !isClosed && end === text.length;
    const isCutNumber = mayGoOn && /^-?\d/.test(text.slice(start, start + 2));
    if (!isCutNumber && this.isComplete(start, end)) return 'complete';
    if (mayGoOn && saysJson && !first) return 'cut';
    const startsBroken = startsWithJson && first.state === 'broken';
    if (startsBroken && first.end === end && !first.unclosedAt) return 'broken';
    return isClosed && end > start && (saysJson || (language === '' && startsBroken)) ? 'broken' : undefined;
  }

  private isComplete(start: number, end: number): boolean {
    const isOneValue = (json: string): boolean => {
      const reach = probe(json, 0, this.settings);
      return !reach.code && reach.end === json.length;
    };
    const slice = this.text.slice(start, end);
    return this.settings.jsonc ? readJsonc(slice, (json) => isOneValue(json.trim())) : isOneValue(slice);
  }

  /** Returns where the search goes on. */
  private atOpener(start: number): number {
    const { text } = this;
    const named = matchAt(PROSE_BRACKET, text, start);
    if (named) return start + named[0].length - 1;
    const isObject = startsObject(text, start);
    const isList = startsList(text, start);
    const falseStart = !isObject && !isList && matchAt(FALSE_START, text, start);
    if (falseStart) return this.passOver(start, start + falseStart[0].length);
    let reach = probe(text, start, this.settings);
    const isTooDeep = reach.code === 'max-depth';
    // Nesting of any depth is followed in steps, so that it takes no memory.
    while (reach.code === 'max-depth') reach = probe(text, reach.end, this.settings);
    if (!reach.code)
      return this.addClosed(start, isTooDeep ? this.extent(start, reach.end).end : reach.end, 'complete');
    if (reach.code === 'truncated') return this.add(start, text.length, 'cut');

    // What the parser took for its last string may be prose, up to the first quote of real JSON.
    const quote = text.slice(start, reach.end - 1).lastIndexOf('"');
    const resume = quote < 0 ? reach.end : start + quote;
    // `[0, 1)` is an interval.
    if (!isObject && isList && text[reach.end] === ')') return resume;
    if (!isObject && !isList) return this.passOver(start, resume);
    const { end, isClosed } = this.extent(start, resume);
    if (isClosed)
      return this.addClosed(start, end, this.settings.jsonc && this.isComplete(start, end) ? 'complete' : 'broken');
    // A list of numbers that is never closed may be prose, as in `[1, 2, and so on`.
    if (!matchAt(NUMBERS, text, start) || !matchAt(WORD, text, reach.end))
      return this.add(start, end, 'broken', this.stopAt(end));
    this.searchedTo = Math.max(this.searchedTo, end);
    return this.add(start, reach.end, 'broken', 'mistake');
  }

  private stopAt(end: number): Candidate['unclosedAt'] {
    return end === this.text.length ? 'end' : 'prose';
  }

  private passOver(start: number, end: number): number {
    this.openers.push({ start, earlier: this.candidates.length });
    return end;
  }

  /** The extent of the container at `start`. If it is never closed, it ends at the first markup after `valid`. */
  private extent(start: number, valid: number, opener = this.text[start]): Extent {
    const { text } = this;
    const nextMarkup = (): number => matchAt(this.markup, text, valid)?.index ?? text.length;
    if (start < this.searchedTo) {
      const isNumbers = matchAt(NUMBERS, text, start) !== null;
      const near = text.slice(start, isNumbers ? valid + CONTEXT : nextMarkup());
      if (isNumbers && !near.includes(']')) return { end: start + near.length, isClosed: false };
      const extent = extentOf(near, opener, 1);
      return { end: Math.max(start + extent.end, valid), isClosed: extent.isClosed };
    }
    const extent = extentOf(text, opener, start + 1);
    if (extent.isClosed || extent.end < text.length) return { ...extent, end: Math.max(extent.end, valid) };
    this.searchedTo = text.length;
    return { end: nextMarkup(), isClosed: false };
  }

  /** Adds a piece that ends with a closing bracket, and any members that follow that. */
  private addClosed(start: number, closedAt: number, state: Candidate['state']): number {
    const { text } = this;
    let extent = { end: closedAt, isClosed: true };
    while (extent.isClosed && matchAt(MORE_MEMBERS, text, extent.end))
      extent = this.extent(extent.end - 1, extent.end, '{');
    const { end, isClosed } = extent;
    if (end === closedAt) return this.add(start, end, state);
    const unclosedAt = isClosed ? undefined : this.stopAt(end);
    this.add(start, end, 'broken', unclosedAt);
    // If the piece is itself a member, those belong to the object around it.
    this.join(this.run as Mark, end, unclosedAt);
    return end;
  }

  private add(start: number, end: number, state: Candidate['state'], unclosedAt?: Candidate['unclosedAt']): number {
    const { text, candidates, run } = this;

    const prose = this.proseBefore(start);
    const isMember = BETWEEN_MEMBERS.test(prose);
    if (!isMember || !run) this.run = { start: isMember ? this.firstKey(start) : start, earlier: candidates.length };
    const followsBroken = /^[,"]/.test(prose) && candidates.at(-1)?.state === 'broken';
    candidates.push({ start, end, state, setting: Setting.Prose, unclosedAt });
    this.proseStart = end;
    // Objects with only commas between them are an array without its brackets.
    const isElement = run && prose === ',' && text[start] === '{' && text[run.start] === '{';
    const isPart = isMember && (followsBroken || (isElement && startsLine(text, run.start)));
    if (isPart && state !== 'cut') this.join(this.run as Mark, end, unclosedAt);
    return end;
  }

  /** The last of the prose before `index`, without white space around it. */
  private proseBefore(index: number): string {
    return this.text.slice(Math.max(this.proseStart, index - CONTEXT), index).trim();
  }

  /** Where an object without its opening brace starts, if the prose before `index` has a key. */
  private firstKey(index: number): number {
    const found = this.text.slice(this.proseStart, index).search(KEY);
    return found < 0 ? index : this.proseStart + found;
  }

  /** Joins all that a closing bracket in the prose shows to be one piece of JSON. */
  private atCloser(index: number): void {
    const { text, candidates, openers, run } = this;
    const prose = this.proseBefore(index);
    const followsPiece = run !== undefined && (prose === '' || prose === ',');
    const isPaired = text[openers.at(-1)?.start ?? -1] === (text[index] === ']' ? '[' : '{');
    const opener = isPaired ? openers.pop() : undefined;
    if (!followsPiece && !LAST_MEMBER.test(prose)) return;

    const last = candidates[candidates.length - 1];
    const hasParts = followsPiece && run.start < last.start;
    if (opener) {
      const opening = text.slice(opener.start, opener.start + CONTEXT);
      const isElement = followsPiece && text[index] === ']' && /^\[(?:\s*\n|[^\s,]*,)/.test(opening);
      // Templates double their braces.
      const isDoubled = followsPiece && last.start === opener.start + 1;
      const startsWithString = !isDoubled && /^[[{\s]+\\?["'“‘]/.test(opening);
      if (hasParts || isElement || startsWithString) this.join(opener, index + 1);
    } else if (run) {
      const isOwnKind = (text[run.start] === '[') === (text[index] === ']');
      const isRest = !followsPiece && (isOwnKind || /^[,"]/.test(prose));
      // One bracket too many after a whole value takes nothing from it.
      if (isRest || hasParts || (followsPiece && last.state === 'broken')) this.join(run, index + 1);
    } else if (text[index] === '}' && KEY.test(prose)) {
      this.join({ start: this.firstKey(index), earlier: candidates.length }, index + 1);
    }
  }

  private join(from: Mark, end: number, unclosedAt?: Candidate['unclosedAt']): void {
    const { candidates, openers } = this;
    while (openers.length > 0 && openers[openers.length - 1].start >= from.start) openers.pop();
    candidates.length = from.earlier;
    candidates.push({ start: from.start, end, state: 'broken', setting: Setting.Prose, unclosedAt });
    this.run = from;
    this.proseStart = end;
  }
}
