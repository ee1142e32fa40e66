// Guesses where JSON with a mistake ends. It checks nothing: it only tells strings and comments from the rest, and pairs
// brackets. A quote counts only where a string could start or end, so one stray quote does not invert all that follows.
import { CONTEXT, MARKUP, matchAt } from './patterns.js';

export interface Extent {
  readonly end: number;
  /** Whether it ends with its closing bracket, and not at markup, prose or the end of the text. */
  readonly isClosed: boolean;
}

const OPENING_QUOTE = `(?<=[\\s[{,:/])["“]|['‘](?<=[[{,:(]\\s{0,80}[bru]?.)`;
const COMMENT = '(?<![:\\w])//.*|(?<=\\s)# .*|/\\*[^]*?(?:\\*/|(?![^]))';
/** An unindented line that starts as a sentence does, or a paragraph that starts with a word. */
const PROSE = "\\n(?!\\s{0,2}(?:true|false|null|none)\\b)(?=[a-z][a-z']*[,.!]? [^:=]|\\r?\\n[a-z*])";
const TOKEN = /* @__PURE__ */ new RegExp(`${MARKUP}|${PROSE}|${COMMENT}|${OPENING_QUOTE}|[[\\]{}]`, 'gim');
const IN_STRING = /* @__PURE__ */ new RegExp(`\\\\.|["“”\\n]|${MARKUP}`, 'gim');
const IN_SINGLE_QUOTES = /\\.|['’\n]/g;
/** What may follow a string, even where a comma or a colon is missing. */
const AFTER_STRING =
  /\s*(?:[,:]|[\]}](?!")|\/[/*]|# |$)|[ \t\r]*\n|\s+(?:["'[{]|(?:-?\d[\d.]*|true|false|null)\s*[,\]}])/y;
const LINE_END = /[ \t\r]*(?:\n|$)/y;

/** Quotes inside a string mostly come in pairs. So one that has no partner yet ends it only if none nearby does better. */
function doubleQuotedEnd(text: string, start: number): number {
  let isUnpaired = false;
  let hasMarkup = false;
  let fallback = Infinity;
  for (let match = matchAt(IN_STRING, text, start); match; match = IN_STRING.exec(text)) {
    const [token] = match;
    const end = match.index + token.length;
    if (end > fallback + CONTEXT || (end > fallback && token === '\n')) break;
    if (token === '"' || (text[start - 1] === '“' && '“”'.includes(token))) {
      const mayEnd = matchAt(AFTER_STRING, text, end) !== null;
      if (mayEnd && !isUnpaired) return end;
      // After a fence or a tag, such a quote belongs to the next piece of JSON.
      if (mayEnd && !hasMarkup) fallback = Math.min(fallback, end);
      isUnpaired = !isUnpaired;
    } else if (token.length > 1 && token[0] !== '\\' && !hasMarkup) {
      if (end > fallback) break;
      [hasMarkup, isUnpaired] = [true, false];
    }
  }
  return Math.min(fallback, text.length);
}

/** It may be an apostrophe that starts this string, so it ends with its line. */
function singleQuotedEnd(text: string, start: number): number {
  for (let match = matchAt(IN_SINGLE_QUOTES, text, start); match; match = IN_SINGLE_QUOTES.exec(text)) {
    const end = match.index + 1;
    if (match[0] === '\n' || (match[0].length === 1 && matchAt(AFTER_STRING, text, end))) return end;
  }
  return text.length;
}

/** The extent of what the bracket `opener` has opened, reading on from `from`. */
export function extentOf(text: string, opener: string, from: number): Extent {
  const isQuoted = text[from - 2] === '"';
  const open = [opener];
  const counts: Record<string, number> = { '[': 0, '{': 0, [opener]: 1 };
  let end = from;
  for (let match = matchAt(TOKEN, text, end); match; match = matchAt(TOKEN, text, end)) {
    const [token] = match;
    end = match.index + token.length;
    if (token === '[' || token === '{') {
      open.push(token);
      counts[token]++;
    } else if (token === ']' || token === '}') {
      if (text[end] === '"' && !isQuoted) continue;
      // A bracket also closes those that were left open inside it. One of the wrong kind counts only at the end of a line.
      const partner = token === ']' ? '[' : '{';
      const isDoubled = open.at(-1) !== partner && text[end - 2] === token && text[end] === ',';
      if (isDoubled) continue;
      const closed =
        counts[partner] > 0 ? open.lastIndexOf(partner) : open.length - (matchAt(LINE_END, text, end) ? 1 : 0);
      for (const bracket of open.splice(closed)) counts[bracket]--;
      if (open.length === 0) return { end, isClosed: true };
    } else if (token === '"' || token === '“') {
      end = doubleQuotedEnd(text, end);
    } else if (token === "'" || token === '‘') {
      end = singleQuotedEnd(text, end);
    } else if (token[0] !== '/' && token[0] !== '#') {
      return { end: match.index, isClosed: false };
    }
  }
  return { end: text.length, isClosed: false };
}
