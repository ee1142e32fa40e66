import type { Path } from '../../core/paths.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import type { EncodeSettings } from '../../encode/options.js';
import type { Matcher } from '../diff/matcher.js';
import { type Contents, NewContainer, type NewNode, type Scalar, unchanged } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { detachHeading } from '../parse/headings.js';
import { hasLineBreak } from '../parse/lines.js';
import { NONE, type Node, ROOT, WORDS_PER_VALUE } from '../parse/nodes.js';
import { hasComment, type Separator, separatorOf, type Trivia, triviaAt } from '../parse/trivia.js';
import { type Style, StyleInference } from './infer-style.js';
import { ScalarPrinter } from './scalar-printer.js';
import { assignSeparators, keepsTopHeading, type Slot, separatorIn } from './separators.js';
import { type IndentShift, reindent, shiftBetween, TextBuilder } from './text-builder.js';
import { WidthPrinter } from './width-printer.js';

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

/** The share of its members that are new, if its layout may change: it is new, or was on one line without comments. */
function newShare(doc: Document, { original, contents }: NewContainer): number {
  if (!contents) return 0;
  const added = contents.matches.filter((match) => match === NONE || doc.parent(match) !== original).length;
  return added > 0 && (original === NONE || doc.isPlainLine(original)) ? added / contents.matches.length : 0;
}

/** Prints the new tree. It copies the old text of whatever is unchanged, and prints the rest in the same style. */
export class Printer {
  private readonly styles: StyleInference;
  private readonly scalars: ScalarPrinter;
  private readonly widthPrinter: WidthPrinter | undefined;
  private out: TextBuilder;
  /** While an array or object is tried on one line: the length at which that is given up. */
  private trialLimit: number | undefined;
  private readonly path: Path = [];

  constructor(
    private readonly doc: Document,
    private readonly matcher: Matcher,
    settings: EncodeSettings,
    private readonly width: number | undefined,
  ) {
    this.scalars = new ScalarPrinter(doc, matcher, settings);
    this.widthPrinter = width === undefined ? undefined : new WidthPrinter(this.scalars, this.path, width);
    this.styles = new StyleInference(doc);
    this.out = new TextBuilder(doc.text);
  }

  print(root: NewNode): string {
    const { doc, out, styles } = this;
    out.copy(0, doc.start(ROOT));
    if (root instanceof NewContainer) {
      const template = [root.original, ROOT].find((node) => doc.hasMembers(node)) ?? NONE;
      const shift =
        root.original > ROOT ? shiftBetween(doc.indentAt(doc.start(root.original)), out.indent()) : undefined;
      const printing = this.container(root, template, styles.outermost(), false, shift);
      if (printing) trampoline(printing);
    } else {
      this.scalar(root, ROOT);
    }
    out.copy(doc.end(ROOT), doc.text.length);
    doc.heap.reserveText(out.length());
    return out.finish();
  }

  private scalar(value: Scalar, match: Node): void {
    const { doc, out, scalars } = this;
    if (match !== NONE && scalars.denotes(match, value)) out.copy(doc.start(match), doc.end(match));
    else this.add(scalars.value(value, match, this.path));
  }

  private add(text: string): void {
    this.doc.heap.reserveText(text.length);
    this.out.add(text);
  }

  /**
   * Starts to write an array or object, on one line or on several. Returns the work that is left.
   * @param template The node whose layout it takes: its own original, if that has members.
   * @param hasComma Whether a comma follows it.
   */
  private container(
    container: NewContainer,
    template: Node,
    outer: Style,
    hasComma: boolean,
    shift?: IndentShift,
  ): Recursion | undefined {
    const { doc, out, styles } = this;
    const style = styles.of(container.original, template, outer);
    const printing = this.members(container, template, style, shift);
    const isSettled = this.trialLimit !== undefined || (style.isMultiline && !this.widthPrinter);
    const share = isSettled || !styles.mayBreakLines() ? 0 : newShare(doc, container);
    if (share === 0) return printing;
    const { hasTrailingComma } = style.isMultiline ? style : outer;
    const multiline = { ...style, isMultiline: true, hasTrailingComma };
    if (this.widthPrinter?.print(container, multiline, hasComma, out)) return undefined;
    const isMostlyNew = share > 0.5;
    if (style.isMultiline || (this.widthPrinter && !isMostlyNew)) return printing;

    // On a line that it shares with other members, only its own length counts.
    const used = outer.isMultiline ? out.column() : out.indent().length;
    // An old line is broken only if what it gains is too long by itself.
    const allowance = isMostlyNew ? 0 : used + doc.source(container.original).length;
    const room = (this.width ?? styles.lineLimit()) + allowance - used - (hasComma ? 1 : 0);
    const text = this.trial(printing, room);
    const hasLines = hasLineBreak(text);
    if (!hasLines && text.length <= room) return void out.add(text);
    return this.members(container, template, hasLines ? style : multiline, shift, !hasLines);
  }

  /** The text that `printing` writes, or a start of it that is longer than `room`. */
  private trial(printing: Recursion, room: number): string {
    const { out } = this;
    [this.out, this.trialLimit] = [new TextBuilder(this.doc.text), room];
    trampoline(printing);
    const text = this.out.finish();
    [this.out, this.trialLimit] = [out, undefined];
    return text;
  }

  /** Writes the brackets and the members. `isAfresh` discards the separators of the original. */
  private *members(
    container: NewContainer,
    template: Node,
    style: Style,
    shift?: IndentShift,
    isAfresh = false,
  ): Recursion {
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
    const frame: Frame = { keys, children, matches, isArray, original, style, indent: out.indent(), shift };
    const slots = oldNodes.length > 0 && !isAfresh ? this.oldSeparators(frame, oldNodes) : this.newSeparators(frame);
    /** For each kind, the last member so far that could be the template of a new one. */
    const earlier = new Map<string, Node>();

    out.add(isArray ? '[' : '{');
    for (let i = 0; i < children.length; i++) {
      if (this.trialLimit !== undefined && out.length() > this.trialLimit) return;
      const child = children[i];
      doc.heap.reserve(WORDS_PER_VALUE);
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
          const hasComma = i < children.length - 1 || style.hasTrailingComma;
          const printing = this.container(child, childTemplate, style, hasComma, moved);
          if (printing) yield printing;
        }
      } else {
        this.scalar(child, matches[i]);
      }
      path.pop();
    }
    this.trivia(frame, children.length, slots[children.length]);
    out.add(isArray ? ']' : '}');
  }

  /** The trivia before an old member, without a heading that stays where it was. */
  private triviaBefore({ original, matches }: Frame, member: Node): Trivia {
    const { doc } = this;
    const parent = doc.parent(member);
    const leavesHeading =
      parent === original
        ? member === parent + 1 && keepsTopHeading(doc, parent, matches)
        : this.matcher.rewritten[parent];
    return leavesHeading ? detachHeading(doc, member) : triviaAt(doc, doc.from(member));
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

  /** The separators of an array or object that is laid out afresh. If it held only comments, they stay at its top. */
  private newSeparators({ original, children, isArray, style, indent, shift }: Frame): Separator[] {
    const { doc } = this;
    const { before = '', space = '' } = original === NONE ? {} : triviaAt(doc, doc.start(original) + 1);
    const padding = before ? space : isArray ? style.arrayPadding : style.objectPadding;
    // The shift is applied to every separator, so these are made for the old depth.
    const line = style.lineBreak + (shift ? doc.indentAt(doc.start(original)) : indent);
    const [first, between, last] = style.isMultiline
      ? [line + style.indentUnit, line + style.indentUnit, line]
      : [padding, style.afterComma, padding];
    const separators = new Array<Separator>(children.length).fill(separatorOf(between, ','));
    separators[0] = separatorOf(space.trimEnd() + first);
    separators.push(separatorOf(last, style.hasTrailingComma ? ',' : ''));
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

    const separator = separatorIn(doc, slot);
    const { before = '', after = '', endsLine = false } = previous === NONE ? {} : triviaAt(doc, tailStart);
    const { above = '', lead = '', end = 0 } = next === NONE ? {} : this.triviaBefore(frame, next);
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
