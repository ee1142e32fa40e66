import { hasLineBreak, indentFrom, lastLineStart } from '../parse/lines.js';

/** A change of indentation, for text that moves to another depth: a line that starts with `from` gets `to` instead. */
export interface IndentShift {
  readonly from: string;
  readonly to: string;
}

export const shiftBetween = (from: string, to: string): IndentShift | undefined =>
  from === to ? undefined : { from, to };

/** Indents the lines of `text` anew, all but the first. Empty lines stay empty. */
export function reindent(text: string, shift: IndentShift | undefined): string {
  if (!shift) return text;
  const { from, to } = shift;
  return text.replace(/(?<=[\r\n])[ \t]*(?![ \t\r\n])/g, (indent) =>
    indent.startsWith(from) ? to + indent.slice(from.length) : indent,
  );
}

/** Pieces cost far more memory than their characters, so they are joined as they come. */
const PIECES_PER_JOIN = 4096;

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Puts a text together from new pieces and ranges of an old one. Ranges that touch become one slice. */
export class TextBuilder {
  private readonly joined: string[] = [];
  private readonly pieces: string[] = [];
  /** How many of `pieces` are accounted for in what is known of the last line. */
  private measured = 0;
  /** The range of `old` that was copied last. It is not sliced yet, since the next copy may extend it. */
  private start = 0;
  private end = 0;
  /** How long the text is, without that range. */
  private pushed = 0;
  private lineIndent = '';
  private lineColumns = 0;
  /** Whether the last line has nothing on it yet but its indentation. */
  private isIndenting = true;

  constructor(private readonly old: string) {}

  copy(start: number, end: number): void {
    if (start !== this.end) {
      this.endRange();
      this.start = start;
    }
    this.end = end;
  }

  add(text: string): void {
    this.endRange();
    this.push(text);
  }

  /** The indentation of the line that is being written. */
  indent(): string {
    this.endRange();
    this.measure();
    return this.lineIndent;
  }

  /** How many code points the line that is being written has so far. */
  column(): number {
    this.indent();
    return this.lineColumns;
  }

  length(): number {
    return this.pushed + this.end - this.start;
  }

  finish(): string {
    this.endRange();
    return this.joined.concat(this.pieces).join('');
  }

  private endRange(): void {
    if (this.end > this.start) this.push(this.old.slice(this.start, this.end));
    this.start = this.end;
  }

  private push(text: string): void {
    this.pushed += text.length;
    if (this.pieces.push(text) < PIECES_PER_JOIN) return;
    this.measure();
    this.joined.push(this.pieces.splice(0).join(''));
    this.measured = 0;
  }

  /** Brings what is known of the last line up to date. */
  private measure(): void {
    const { pieces } = this;
    let from = pieces.length;
    while (from > this.measured && !hasLineBreak(pieces[--from]));
    for (; from < pieces.length; from++) this.measurePiece(pieces[from]);
    this.measured = pieces.length;
  }

  private measurePiece(text: string): void {
    const start = lastLineStart(text);
    this.lineColumns = (start === 0 ? this.lineColumns : 0) + text.slice(start).replace(SURROGATE_PAIR, ' ').length;
    if (start === 0 && !this.isIndenting) return;
    const indent = indentFrom(text, start);
    this.lineIndent = (start === 0 ? this.lineIndent : '') + indent;
    this.isIndenting = start + indent.length === text.length;
  }
}
