import { KeyCache } from './fast-keys.js';
import type { EncodeSettings } from './options.js';
import { type Output, type Snippet, snippetOf } from './output.js';

/** Levels of indentation that are kept ready. Deeper lines add the rest one level at a time. */
const READY_LEVELS = 32;
const LONGEST_KEPT = 64;
const LAYOUTS_KEPT = 8;

type Style = Pick<EncodeSettings, 'indent' | 'itemSeparator' | 'keySeparator'>;

/** Writes what stands between values: separators, newlines and indentation. */
export class Layout {
  readonly style: Style;
  readonly afterKey: Snippet;
  readonly keys: KeyCache;
  private readonly afterItem: Snippet;
  private readonly oneLevel: Snippet;
  /** A newline and the indentation for each depth, without and with the separator before them. */
  private readonly lines: Snippet[] = [];
  private readonly nextLines: Snippet[] = [];

  constructor({ indent, itemSeparator, keySeparator }: Style) {
    this.style = { indent, itemSeparator, keySeparator };
    this.afterKey = snippetOf(keySeparator);
    this.keys = new KeyCache(keySeparator);
    this.afterItem = snippetOf(itemSeparator);
    this.oneLevel = snippetOf(indent ?? '');
  }

  /** Starts a member of a container that is `depth` levels in. */
  startMember(output: Output, depth: number, isFirst: boolean): void {
    if (this.style.indent !== undefined) this.newLine(output, depth + 1, isFirst ? this.lines : this.nextLines);
    else if (!isFirst) output.snippet(this.afterItem);
  }

  /** Ends a container that is `depth` levels in. */
  close(output: Output, depth: number, isEmpty: boolean, bracket: number): void {
    if (!isEmpty && this.style.indent !== undefined) this.newLine(output, depth, this.lines);
    output.byte(bracket);
  }

  private newLine(output: Output, depth: number, lines: Snippet[]): void {
    if (depth < lines.length) output.snippet(lines[depth]);
    else this.deeperLine(output, depth, lines);
  }

  private deeperLine(output: Output, depth: number, lines: Snippet[]): void {
    const { indent = '', itemSeparator } = this.style;
    const ready = Math.min(depth, READY_LEVELS);
    const start = lines === this.lines ? '\n' : `${itemSeparator}\n`;
    while (lines.length <= ready) lines.push(snippetOf(start + indent.repeat(lines.length)));
    output.snippet(lines[ready]);
    if (indent) for (let level = ready; level < depth; level++) output.snippet(this.oneLevel);
  }
}

const recent: Layout[] = [];

/** Making a layout costs more than encoding a small value, so the last few are kept. */
export function layoutFor(style: Style): Layout {
  const { indent, itemSeparator, keySeparator } = style;
  for (const layout of recent) {
    const known = layout.style;
    if (known.indent === indent && known.itemSeparator === itemSeparator && known.keySeparator === keySeparator) {
      layout.keys.makeRoom();
      return layout;
    }
  }
  const layout = new Layout(style);
  const size = (indent?.length ?? 0) + itemSeparator.length + keySeparator.length;
  if (size <= LONGEST_KEPT && recent.unshift(layout) > LAYOUTS_KEPT) recent.pop();
  return layout;
}
