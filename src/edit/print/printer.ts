import type { Path } from '../../core/paths.js';
import { type Contents, NewContainer, type NewNode, type Scalar, unchanged } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { hasLineBreak } from '../parse/lines.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';
import { hasComment, type Separator, separatorOf, triviaAt } from '../parse/trivia.js';
import { type Recursion, trampoline } from '../trampoline.js';
import { type Style, StyleInference } from './infer-style.js';
import type { ScalarPrinter } from './scalar-printer.js';
import { assignSeparators, type Slot } from './separators.js';
import { type IndentShift, reindent, shiftBetween, TextBuilder } from './text-builder.js';

/** An array or object that is being written. */
interface Frame extends Contents {
  readonly isArray: boolean;
  readonly original: Node;
  readonly style: Style;
  /** The indentation of the line that it starts on. */
  readonly indent: string;
  /** How the lines of `original` are indented anew, if it has moved to another depth. */
  readonly shift: IndentShift | undefined;
}

/** Prints the new tree. It copies the old text of whatever is unchanged, and prints the rest in the same style. */
export class Printer {
  private readonly styles: StyleInference;
  private readonly out: TextBuilder;
  private readonly path: Path = [];

  constructor(
    private readonly doc: Document,
    private readonly scalars: ScalarPrinter,
  ) {
    this.styles = new StyleInference(doc);
    this.out = new TextBuilder(doc.text);
  }

  print(root: NewNode): string {
    const { doc, out, styles } = this;
    out.copy(0, doc.start(ROOT));
    if (root instanceof NewContainer)
      trampoline(this.container(root, doc.hasMembers(ROOT) ? ROOT : NONE, styles.outermost()));
    else this.scalar(root, ROOT);
    out.copy(doc.end(ROOT), doc.text.length);
    return out.finish();
  }

  private scalar(value: Scalar, match: Node): void {
    const { doc, out, scalars } = this;
    if (match !== NONE && scalars.denotes(match, value)) out.copy(doc.start(match), doc.end(match));
    else out.add(scalars.value(value, match, this.path));
  }

  /** Writes an array or object. `template` is the node whose layout it takes: its own original, if that has members. */
  private *container(container: NewContainer, template: Node, outer: Style, shift?: IndentShift): Recursion {
    const { doc, out, styles, path } = this;
    const { original, isArray } = container;
    const oldNodes = doc.children(original);
    const { keys, children, matches } = container.contents ?? {
      keys: oldNodes.map((old) => doc.keys[old] as string),
      children: oldNodes.map((old) => unchanged(doc, old)),
      matches: oldNodes,
    };
    if (children.length === 0 && oldNodes.length === 0) {
      return out.add(original === NONE ? (isArray ? '[]' : '{}') : reindent(doc.source(original), shift));
    }
    const style = styles.of(original, template, outer);
    const frame: Frame = { keys, children, matches, isArray, original, style, indent: out.indent(), shift };
    const slots = oldNodes.length > 0 ? this.oldSeparators(frame, oldNodes) : this.newSeparators(frame);
    /** For each kind, the last member so far that could be the template of a new one. */
    const earlier = new Map<string, Node>();

    out.add(isArray ? '[' : '{');
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      this.trivia(frame, i, slots[i]);
      path.push(isArray ? i : keys[i]);
      if (child instanceof NewContainer) {
        const isOwnTemplate = doc.hasMembers(child.original);
        if (isOwnTemplate) earlier.set(styles.kindOfNode(child.original), child.original);
        const moved = this.shiftOf(frame, child.original, matches[i]);
        if (!child.contents && !moved) {
          out.copy(doc.start(child.original), doc.end(child.original));
        } else {
          const childTemplate = isOwnTemplate
            ? child.original
            : styles.templateFor(child, keys.at(i), template, style, earlier);
          yield this.container(child, childTemplate, style, moved);
        }
      } else {
        this.scalar(child, matches[i]);
      }
      path.pop();
    }
    this.trivia(frame, children.length, slots[children.length]);
    out.add(isArray ? ']' : '}');
  }

  /** How the lines of `node` must be indented anew to stand here, in place of the member `match`. */
  private shiftOf({ original, shift }: Frame, node: Node, match: Node): IndentShift | undefined {
    const { doc } = this;
    if (node === NONE) return undefined;
    if (node === match && doc.parent(node) === original) return shift;
    return shiftBetween(doc.indentAt(doc.start(node)), this.out.indent());
  }

  private oldSeparators({ original, matches, style }: Frame, oldNodes: Node[]): Slot[] {
    let usual: Separator | undefined;
    return assignSeparators(this.doc, oldNodes, matches, () => (usual ??= this.styles.usualSeparator(original, style)));
  }

  /** The separators of an empty or new array or object. Comments that stood in it stay after the last member. */
  private newSeparators({ original, children, isArray, style, indent, shift }: Frame): Separator[] {
    const padding = isArray ? style.arrayPadding : style.objectPadding;
    // The shift is applied to every separator, so these are made for the old depth.
    const line = style.lineBreak + (shift ? this.doc.indentAt(this.doc.start(original)) : indent);
    const [first, between, last] = style.isMultiline
      ? [line + style.indentUnit, line + style.indentUnit, line]
      : [padding, style.afterComma, padding];
    const inner = original === NONE ? '' : triviaAt(this.doc, this.doc.start(original) + 1).space;
    const separators = new Array<Separator>(children.length).fill(separatorOf(between, ','));
    separators[0] = separatorOf(first);
    separators.push(separatorOf(hasComment(inner) ? inner : last, style.hasTrailingComma ? ',' : ''));
    return separators;
  }

  /**
   * Writes what precedes the value `children[i]`:
   * the previous member's comments, the separator, its own comments and its key.
   */
  private trivia(frame: Frame, i: number, slot: Slot): void {
    const { doc, out } = this;
    const { original, matches, keys, style, shift } = frame;
    const isClosing = i === matches.length;
    const next = isClosing ? NONE : matches[i];
    const previous = i === 0 ? original : matches[i - 1];
    const tailStart = previous === NONE ? NONE : i === 0 ? doc.start(original) + 1 : doc.end(previous);
    const hasOldKey = next !== NONE && doc.keys[next] === keys.at(i);
    if (slot === tailStart && !shift && (isClosing || (hasOldKey && doc.from(next) === slot))) {
      out.copy(slot, isClosing ? doc.end(original) - 1 : doc.start(next));
      return;
    }

    const separator = typeof slot === 'number' ? triviaAt(doc, slot) : slot;
    const { before = '', after = '', endsLine = false } = previous === NONE ? {} : triviaAt(doc, tailStart);
    const { above = '', lead = '', end = 0 } = next === NONE ? {} : triviaAt(doc, doc.from(next));
    let { comma, space, lateComma } = separator;
    if (matches.length === 0) {
      // Every member was removed. Only comments can remain between the brackets.
      [comma, lateComma] = ['', lateComma.slice(1)];
      if (!hasComment(before + after + space + lateComma)) return;
    }
    const needsLine = endsLine || (!isClosing && (after !== '' || above !== ''));
    const newLine = style.lineBreak + frame.indent + (isClosing ? '' : style.indentUnit);
    space = needsLine && !hasLineBreak(space) ? newLine : reindent(space, shift);
    const tail = before + comma + after;
    out.add((hasLineBreak(tail) && i > 0 ? reindent(tail, this.shiftOf(frame, previous, previous)) : tail) + space);

    const headShift = above || lead ? this.shiftOf(frame, next, next) : undefined;
    out.add(reindent(above, headShift) + reindent(lateComma, shift) + reindent(lead, headShift));
    if (isClosing || frame.isArray) return;
    if (hasOldKey) out.copy(end, doc.start(next));
    else out.add(this.scalars.string(keys[i]) + (doc.keys[next] === undefined ? style.colon : doc.colon(next)));
  }
}
