import { append } from '../core/byte-buffer.js';

/** `+` is quickest for a few pieces, but keeps a node of some 32 bytes for each until the text is read. */
const LINKED_PIECES = 8;
const BATCH_PIECES = 4096;

/** Joins any number of short pieces in little more memory than the text takes. */
export class TextBuilder {
  private joined = '';
  private count = 0;
  private readonly batch: string[] = [];

  add(piece: string): void {
    // A long piece is added with `+` too, so that joining a batch cannot exceed the longest string.
    if (++this.count <= LINKED_PIECES || piece.length > BATCH_PIECES) this.joined = append(this.text(), piece);
    else if (this.batch.push(piece) === BATCH_PIECES) this.text();
  }

  text(): string {
    if (this.batch.length > 0) this.joined = append(this.joined, this.batch.splice(0).join(''));
    return this.joined;
  }
}

/** `text.replace` for a global pattern, without its list of all the matches. */
export function rewrite(text: string, pattern: RegExp, replace: (match: string, index: number) => string): string {
  pattern.lastIndex = 0;
  let match = pattern.exec(text);
  if (!match) return text;
  const result = new TextBuilder();
  let end = 0;
  for (; match; match = pattern.exec(text)) {
    result.add(text.slice(end, match.index));
    result.add(replace(match[0], match.index));
    end = pattern.lastIndex;
  }
  result.add(text.slice(end));
  return result.text();
}
