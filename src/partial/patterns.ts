// The markup of a model's reply, and how JSON looks among prose. These are guesses: only the parser says what is valid.

export const REASONING = 'think|thinking|thoughts?|reasoning|reflection|scratchpad|analysis';
/** Such as `<think>`, `</thinking>`, `<seed:think>` or `[THINK]`, unless it is quoted as code. */
export const TAG = `(?<!\`)<(/?)(?:\\w+:)?(${REASONING})(?:\\s[^<>]*)?>|\\[(/?)(think)\\]`;
/** A tag or a code fence. Its groups are the slash and the name of each kind of tag, and then the fence. */
export const MARKUP = `${TAG}|(\`{3,}|^ {0,3}~{3,})`;

export const closingTag = (name: string): RegExp => new RegExp(`[<[]/(?:\\w+:)?${name}\\s{0,9}[>\\]]`, 'gi');

const STRING = /"[^"\\]*(?:\\.[^"\\]*){0,999}"/.source;
const LITERAL = /-?\d[\d.e+-]*|true|false|null|none/.source;
/** Beyond ASCII, these ranges are mostly letters. */
const BARE_KEY = /[\w$\xc0-\u1fff\u3040-\ud7ff][\w$.\xc0-\u1fff\u3040-\ud7ff -]{0,40}/.source;
const QUOTED_KEY = /['`‘“„][^'`’“”\n]{0,200}['`’“”]/.source;

/** A pattern for opening brackets, and then any of `starts`. */
const afterBrackets = (...starts: string[]): RegExp => new RegExp(`[[ \\t\\r\\n]*(?:${starts.join('|')})`, 'iy');

/** How an object starts, perhaps within arrays, even if it is written as in JavaScript or Python. */
const OBJECT_START = /* @__PURE__ */ afterBrackets(
  '\\{\\s*\\\\?"[^"\\n]{0,200}"',
  `\\{\\s*(?:${QUOTED_KEY}|${BARE_KEY})\\s*(?:"?:|=>?\\s*["'[{])`,
  '(?:\\{\\s*)?(?:/[/*]|(?<=\\s)# )',
);
/** How an array starts: with several elements, even if a comma or a backslash is missing, or with a string on a new line. */
const LIST_START = /* @__PURE__ */ afterBrackets(
  `(?<=[[\\s])(?:${STRING}|'(?:\\\\'|[^'\\n]){0,999}'|“[^”\\n]{0,200}”|${LITERAL}|\\])[\\s\\]]*[,[{]`,
  `${STRING}\\s+["/]`,
  '"[[{]"\\w',
  '"[^\\n{]{0,200}?",\\s*"',
  '-?\\d[\\d.]*\\s+-?\\d[\\d.\\s-]{0,200}\\]',
  `\\n[ \\t]+["'“]`,
);

export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

export const startsObject = (text: string, index: number): boolean => matchAt(OBJECT_START, text, index) !== null;

export const startsList = (text: string, index: number): boolean =>
  text[index] === '[' && matchAt(LIST_START, text, index) !== null;

/** How far a guess looks around, which keeps the time linear. */
export const CONTEXT = 200;

export const textBefore = (text: string, index: number): string => text.slice(Math.max(0, index - CONTEXT), index);

export const startsLine = (text: string, index: number): boolean => /^[ \t]*$/.test(lineBefore(text, index));

function lineBefore(text: string, index: number): string {
  const before = textBefore(text, index);
  return before.slice(before.lastIndexOf('\n') + 1);
}

/** Whether what is at `index` starts a line or is announced, as by `Answer:`, and so is not part of a sentence. */
export const standsOut = (text: string, index: number): boolean =>
  /(?:^|[:：!>])[*`]{0,2}$/.test(
    lineBefore(text, index)
      .trimEnd()
      .slice(-4)
      .replace(/ (?=`$)/, ''),
  );

/** As in `rows[0]` or `row["id"]`. */
export const isSubscript = (text: string, index: number): boolean =>
  text[index] === '[' && /[\w)\]]/.test(text[index - 1] ?? '');

export const hasQuotes = (json: string): boolean => /["“”]|[[{,:]\s*['‘]/.test(json);

/** Whether broken JSON has a string or a member with a value, which `{key: value}` lacks. */
export const hasData = (json: string): boolean =>
  hasQuotes(json) || /:\s*(?:[[{]|(?:-?\d[\d.]*|true|false|null|none)\b(?! [a-z]+[ }]))/i.test(json);

/** A citation, or an empty pair of brackets. */
export const isCitation = (json: string): boolean => /^[[{]\s*(?:\d{1,3}\s*)?[\]}]$/.test(json);
