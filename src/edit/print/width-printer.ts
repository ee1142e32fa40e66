// The option `width`. A new array or object is printed with one member a line, and the encoder's filter joins those.
import type { Path } from '../../core/paths.js';
import { isWellFormed } from '../../core/strings.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import { fitToWidth } from '../../encode/width.js';
import { NewContainer } from '../diff/new-tree.js';
import { hasLineBreak } from '../parse/lines.js';
import { NONE } from '../parse/nodes.js';
import type { Style } from './infer-style.js';
import type { ScalarPrinter } from './scalar-printer.js';
import type { TextBuilder } from './text-builder.js';

/** The end of a last member, where the closing bracket is on the next line. */
const BEFORE_CLOSING_LINE = /(?=\n[ \t]*[\]}])/g;

export class WidthPrinter {
  /** Those that hold old text, whose layout and comments the filter would not keep. */
  private readonly mixed = new Set<NewContainer>();
  private text = '';

  constructor(
    private readonly scalars: ScalarPrinter,
    private readonly path: Path,
    private readonly width: number,
  ) {}

  /** Adds `container` to `out`, unless it holds old text. Returns whether it did. */
  print(container: NewContainer, style: Style, hasComma: boolean, out: TextBuilder): boolean {
    if (this.mixed.has(container)) return false;
    const column = out.column();
    this.text = ' '.repeat(column);
    trampoline(this.indented(container, style, `\n${out.indent()}`));
    if (this.mixed.has(container)) return false;
    const fitted = fitToWidth(this.text + (hasComma ? ',' : ''), this.width).slice(column, hasComma ? -1 : undefined);
    out.add(
      (style.hasTrailingComma ? fitted.replace(BEFORE_CLOSING_LINE, ',') : fitted).replaceAll('\n', style.lineBreak),
    );
    return true;
  }

  private *indented(container: NewContainer, style: Style, line: string): Recursion {
    const { scalars, path, mixed } = this;
    const { isArray, contents } = container;
    if (!contents) return void mixed.add(container);
    const { keys, children, matches } = contents;
    const inner = line + style.indentUnit;
    this.text += isArray ? '[' : '{';
    for (let i = 0; i < children.length && !mixed.has(container); i++) {
      const child = children[i];
      this.text += (i > 0 ? ',' : '') + inner + (isArray ? '' : scalars.string(keys[i]) + style.colon);
      path.push(isArray ? i : keys[i]);
      if (matches[i] !== NONE) {
        mixed.add(container);
      } else if (child instanceof NewContainer) {
        if (child.original === NONE) yield this.indented(child, style, inner);
        if (child.original !== NONE || mixed.has(child)) mixed.add(container);
      } else {
        const text = scalars.value(child, NONE, path);
        // An old string lends its spelling to an equal one, and may hold what the encoder would escape.
        if (hasLineBreak(text) || !isWellFormed(text)) mixed.add(container);
        this.text += text;
      }
      path.pop();
    }
    this.text += (children.length > 0 ? line : '') + (isArray ? ']' : '}');
  }
}
