// Guesses at the mistake behind a fault. Nothing here runs for valid input.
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

export const HINTS = {
  python: 'Single quotes, True, False and None are Python, not JSON. Read it with literalEval from pyjson/python.',
  comment: 'JSON has no comments. Remove the comment, or pass jsonc: true.',
  hashComment: 'JSON has no comments. Remove the comment.',
  trailingComma: 'JSON allows no trailing comma. Remove the comma, or pass jsonc: true.',
  unquotedKey: 'This key is unquoted. Put it in double quotes.',
  curlyQuote: 'This is a curly quote, as word processors type. Use straight quotes (").',
  oddSpace: 'This is a non-breaking or invisible space. Use an ordinary space.',
  newline: 'A string cannot hold a raw newline. Write \\n, close the string, or pass strict: false.',
  backslash: 'Double each backslash in a string, as in a Windows path: "C:\\\\Users".',
  decimalComma: 'This looks like a decimal comma. Use a point: 1.5.',
  documents: 'This is a sequence of documents. Read it with loadAll(path) or loadAll([text]).',
  fence: 'This is a Markdown code fence. Keep only what is between the ``` lines.',
  html: 'This is HTML or XML, perhaps an error page. Check the URL and the response status.',
  empty: 'The input is empty. Check that the file was written, or that the response has a body.',
  cutOff: 'The input is cut off. Check that it was written or downloaded whole.',
  padding: 'NUL bytes follow the document, as padding. Cut the input at the first of them.',
  gzip: 'These are gzip bytes. Decompress them first, or load the file by its path.',
  fileName: 'This looks like a file name. loads takes JSON text; read a file with load.',
};

/** How much text on either side of a fault is enough for a guess. */
export const HINT_CONTEXT = 256;

/** The first byte of gzip data. The second is ill-formed in UTF-8. */
export const GZIP_START = '\x1f';

const FILE_NAME = /^(?![\s{["'#])(?:.*\.(?:\w*jsonl?|txt|ipynb|gz)|(?:\.{0,2}|~|\w:)[\\/]\w.*)$/i;

/** The hint for a fault at `index`. `atRoot` says that no array or object is open. */
export function hintFor(fault: Fault, text: string, index: number, atRoot: boolean): string | undefined {
  const [msg, code] = fault;
  const before = text.slice(Math.max(0, index - HINT_CONTEXT), index);
  const after = text.slice(index, index + HINT_CONTEXT);
  const atStart = atRoot && msg === EXPECTING_VALUE[0];

  if (code === 'truncated') return atStart && !after ? HINTS.empty : HINTS.cutOff;
  if (code !== 'syntax' && code !== 'extra-data') return undefined;
  // A file that was given its size and never filled ends in NULs too.
  if (/^\0+$/.test(after) && fault !== EXTRA_DATA) return HINTS.cutOff;
  if (fault === ARRAY_TRAILING_COMMA || fault === OBJECT_TRAILING_COMMA) return HINTS.trailingComma;
  if (fault === INVALID_ESCAPE || fault === INVALID_UNICODE_ESCAPE) return HINTS.backslash;
  if (fault === CONTROL_CHARACTER) return /^[\r\n]/.test(after) ? HINTS.newline : undefined;
  if (atRoot && text.length < HINT_CONTEXT && FILE_NAME.test(text)) return HINTS.fileName;
  if (atStart && after[0] === GZIP_START) return HINTS.gzip;
  if (atStart && after[0] === '<') return HINTS.html;
  if (atRoot && /^```/m.test(after)) return HINTS.fence;
  if (atRoot && after[0] === '\x1e') return HINTS.documents;
  if (/^\/[/*]/.test(after)) return HINTS.comment;
  if (after[0] === '#') return HINTS.hashComment;
  if (/^(?:[bu]?'|(?:True|False|None)\b)/.test(after)) return HINTS.python;
  if (/^[\u2018-\u201f]/.test(after)) return HINTS.curlyQuote;
  if (/^[\xa0\u2000-\u200b\u202f\u2060\u3000\ufeff]/.test(after)) return HINTS.oddSpace;
  if (fault === EXPECTING_KEY) {
    if (/\d,$/.test(before) && /^\d+(?![\d\s]*:)/.test(after)) return HINTS.decimalComma;
    if (/^[\w$\xc0-\u1fff\u3040-\ud7ff]/.test(after)) return HINTS.unquotedKey;
  }
  if (fault === EXTRA_DATA) {
    // In UTF-16 that was taken for UTF-8, every other character is a NUL.
    if (/^\0(?![^\0]\0)/.test(after)) return HINTS.padding;
    if (/\d$/.test(before) && /^,\d/.test(after)) return HINTS.decimalComma;
    if (/^[{["]/.test(after) || (/\s$/.test(before) && /^[-\dtfn]/.test(after))) return HINTS.documents;
  }
  return undefined;
}
