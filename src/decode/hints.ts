// Guesses the mistake behind a syntax error, to give the error a hint. Nothing here runs for valid input.
import {
  ARRAY_TRAILING_COMMA,
  CONTROL_CHARACTER,
  EXPECTING_KEY,
  EXPECTING_VALUE,
  EXTRA_DATA,
  type Fault,
  INVALID_ESCAPE,
  INVALID_UNICODE_ESCAPE,
  OBJECT_TRAILING_COMMA,
} from './faults.js';

/** A const enum, so that a bundle has the texts without their names. */
export const enum Hint {
  Python = 'Single quotes, True, False and None are Python, not JSON. Read it with literalEval from pyjson/python.',
  SingleQuotes = 'Single quotes are Python or JSON5, not JSON. Read Python with literalEval from pyjson/python, and convert JSON5 with the json5 package.',
  Json5 = 'JSON5 allows unquoted keys and single quotes, but JSON does not. Use double quotes, or convert it with the json5 package.',
  Comment = 'JSON has no comments. Remove the comment, or pass jsonc: true.',
  HashComment = 'JSON has no comments. Remove the comment.',
  TrailingComma = 'JSON allows no trailing comma. Remove the comma, or pass jsonc: true.',
  UnquotedKey = 'This key is unquoted. Put it in double quotes.',
  CurlyQuote = 'This is a curly quote, as word processors type. Use straight quotes (").',
  OddSpace = 'This is a non-breaking or invisible space. Use an ordinary space.',
  Newline = 'A string cannot hold a raw newline. Write \\n, close the string, or pass strict: false.',
  Backslash = 'Double each backslash in a string, as in a Windows path: "C:\\\\Users".',
  DecimalComma = 'This looks like a decimal comma. Use a point: 1.5.',
  Documents = 'This is a sequence of documents. Read it with loadAll(path) or loadAll([text]).',
  Fence = 'This is a Markdown code fence. Keep only what is between the ``` lines, or get the JSON with extract from pyjson/partial.',
  Reasoning = "This is a language model's reasoning block. Keep only what follows its closing tag, or get the JSON with extract from pyjson/partial.",
  Events = 'These are server-sent events. Split them with a library such as eventsource-parser.',
  Conflict = 'This is a git merge conflict. Resolve it: keep one side, and remove the lines of markers.',
  Html = 'This is HTML or XML, perhaps an error page. Check the URL and the response status.',
  Empty = 'The input is empty. Check that the file was written, or that the response has a body.',
  CutOff = 'The input is cut off. Check that it was written or downloaded whole.',
  Padding = 'NUL padding follows the document. Remove it.',
  Gzip = 'These are gzip bytes. Decompress them first, or load the file by its path.',
  Zstd = 'These are zstd bytes. Decompress them first, or load the file by its path.',
  FileName = 'This looks like a file name. loads takes JSON text; read a file with load.',
}

/** How much text on either side of an error is enough for a guess. */
export const HINT_CONTEXT = 256;

/** The first byte of gzip data. The second is ill-formed in UTF-8. */
const GZIP_START = '\x1f';

const FILE_NAME = /^(?![\s{["'#])(?:.*\.(?:\w*jsonl?|txt|ipynb|gz)|(?:\.{0,2}|~|\w:)[\\/]\w.*)$/i;

const CONFLICT_MARKER = /^([<>|=])\1{6}(?:\s|$)/;
/** Some chat templates put the opening tag in the prompt, so that the answer has only the closing one. */
const REASONING_TAG = /^<(?:think|thinking|thought|reasoning)>|<\/think>/i;
/** A stream may be cut after any character, so this waits for a whole name. */
const MARKUP = /^<(?:[!?]|[a-z][\w:.-]*[\s/>])/i;
/** A first line such as `id: 1` or `data: x` could as well be YAML. */
const EVENTS = /^(?:(?:event|id|retry|data)?:.*[\r\n]+)*data: ?[{[]|^event: ?[\w.-]+\s*$/;

const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|\/\/[^\n]*|\/\*.*?(?:\*\/|$)/gs;
/** Beyond ASCII, these ranges are mostly letters. */
const BARE_KEY = /[{,][\s/]*(?!\d)[\w$\xc0-\u1fff\u3040-\ud7ff]+\s*:/;

/** Tells Python, JSON5 and JSON with comments apart, for a text that starts with what JSON lacks. */
function hintForDialect(after: string, expectsKey: boolean): Hint | undefined {
  // Each string and comment shrinks to its first character, so that its content cannot mislead.
  const outline = (expectsKey ? ',' : '') + after.replace(STRING_OR_COMMENT, (token) => token[0]);
  const isJson5 = BARE_KEY.test(outline) || (outline.includes('/') && outline.includes("'"));
  if (/^(?:[bu]'|(?:True|False|None)\b)/.test(after)) return Hint.Python;
  if (/^\/[/*]/.test(after)) return isJson5 ? Hint.Json5 : Hint.Comment;
  if (after[0] !== "'") return expectsKey && outline.search(BARE_KEY) === 0 ? Hint.Json5 : undefined;
  if (/\b(?:True|False|None)\b/.test(outline)) return Hint.Python;
  return isJson5 ? Hint.Json5 : Hint.SingleQuotes;
}

/** How a value starts. The text may end anywhere, since it is only an excerpt. */
const VALUE_START = /^\s*(?:[-\d"{[/]|true|false|null|NaN|Infinity|(?:tr?u?|fa?l?s?|nu?l?)?$)/;
const WHOLE_SCALAR = /^(?:"(?:\\.|[^"\\])*"|-?\d[\d.eE+-]*|true|false|null)/;

/** Whether extra data is another document, and not prose, or the rest of a string with an unescaped quote in it. */
function startsDocument(after: string, followsSpace: boolean): boolean {
  if (after[0] === '{') return /^\{\s*(?:["}/]|$)/.test(after);
  if (after[0] === '[') return /^\[\s*\]/.test(after) || VALUE_START.test(after.slice(1));
  if (!followsSpace && after[0] !== '"') return false;
  const scalar = WHOLE_SCALAR.exec(after);
  if (!scalar) return followsSpace && /^(?:"|(?:-|tr?u?|fa?l?s?|nu?l?)$|-Infinity)/.test(after);
  const rest = after.slice(scalar[0].length);
  return /^[\r\n]/.test(rest) || VALUE_START.test(rest);
}

/** The hint for an error at `index`. `atRoot` says that no array or object is open. */
export function hintFor(fault: Fault, text: string, index: number, atRoot: boolean): string | undefined {
  const [msg, code] = fault;
  const before = text.slice(Math.max(0, index - HINT_CONTEXT), index);
  const after = text.slice(index, index + HINT_CONTEXT);
  const atStart = atRoot && msg === EXPECTING_VALUE[0];

  if (code === 'truncated') return atStart && !after ? Hint.Empty : Hint.CutOff;
  if (code !== 'syntax' && code !== 'extra-data') return undefined;
  // A file that was given its size and never filled ends in NULs too.
  if (/^\0+$/.test(after) && fault !== EXTRA_DATA) return Hint.CutOff;
  if (fault === ARRAY_TRAILING_COMMA || fault === OBJECT_TRAILING_COMMA) return Hint.TrailingComma;
  if (fault === INVALID_ESCAPE || fault === INVALID_UNICODE_ESCAPE) return Hint.Backslash;
  if (fault === CONTROL_CHARACTER) return /^[\r\n]/.test(after) ? Hint.Newline : undefined;
  if (CONFLICT_MARKER.test(after) && /(?:^|[\r\n])$/.test(before)) return Hint.Conflict;
  if (atStart && REASONING_TAG.test(after)) return Hint.Reasoning;
  if (atStart && EVENTS.test(after)) return Hint.Events;
  if (atRoot && text.length < HINT_CONTEXT && FILE_NAME.test(text)) return Hint.FileName;
  if (atStart && after[0] === GZIP_START) return Hint.Gzip;
  if (atStart && MARKUP.test(after)) return Hint.Html;
  if (atRoot && /^```/m.test(after)) return Hint.Fence;
  if (atRoot && after[0] === '\x1e') return Hint.Documents;
  const dialect = hintForDialect(after, fault === EXPECTING_KEY);
  if (dialect) return dialect;
  if (after[0] === '#') return Hint.HashComment;
  if (/^[\u2018-\u201f]/.test(after)) return Hint.CurlyQuote;
  if (/^[\xa0\u2000-\u200b\u202f\u2060\u3000\ufeff]/.test(after)) return Hint.OddSpace;
  if (fault === EXPECTING_KEY) {
    if (/\d,$/.test(before) && /^\d+(?![\d\s]*:)/.test(after)) return Hint.DecimalComma;
    if (/^[\w$\xc0-\u1fff\u3040-\ud7ff]/.test(after)) return Hint.UnquotedKey;
  }
  if (fault === EXTRA_DATA) {
    // In UTF-16 that was taken for UTF-8, every other character is a NUL.
    if (/^\0(?![^\0]\0)/.test(after)) return Hint.Padding;
    if (/\d$/.test(before) && /^,\d/.test(after)) return Hint.DecimalComma;
    if (startsDocument(after, /\s$/.test(before))) return Hint.Documents;
  }
  return undefined;
}
