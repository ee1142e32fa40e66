import type { Path } from '../../core/paths.js';
import { Branch, type Contents, type Draft, type Scalar, untouched } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { hasLineBreak } from '../parse/lines.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';
import { type Gap, gapOf, hasComment, jointAt } from '../parse/trivia.js';
import { type Descent, descend } from '../trampoline.js';
import { type Look, Looks } from './infer-style.js';
import type { Speller } from './scalar-printer.js';
import { type Slot, shareGaps } from './separators.js';
import { Patchwork, type Shift, shiftBetween, shifted } from './text-builder.js';

/** An array or object that is being written. */
interface Frame extends Contents {
  readonly isArray: boolean;
  readonly base: Node;
  readonly look: Look;
  /** The indentation of the line that it starts on. */
  readonly indent: string;
  /** How the lines of `base` are indented anew, if it has moved to another depth. */
  readonly shift: Shift | undefined;
}

/** Writes a matched draft: the old text wherever that will do, and elsewhere new text that looks like it. */
export class Printer {
  private readonly doc: Document;
  private readonly speller: Speller;
  private readonly looks: Looks;
  private readonly out: Patchwork;
  private readonly path: Path = [];

  constructor(doc: Document, speller: Speller) {
    this.doc = doc;
    this.speller = speller;
    this.looks = new Looks(doc);
    this.out = new Patchwork(doc.text);
  }

  print(root: Draft): string {
    const { doc, out, looks } = this;
    out.copy(0, doc.start(ROOT));
    if (root instanceof Branch) descend(this.container(root, doc.hasMembers(ROOT) ? ROOT : NONE, looks.outermost()));
    else this.scalar(root, ROOT);
    out.copy(doc.end(ROOT), doc.text.length);
    return out.finish();
  }

  private scalar(value: Scalar, home: Node): void {
    const { doc, out, speller } = this;
    if (home !== NONE && speller.says(home, value)) out.copy(doc.start(home), doc.end(home));
    else out.add(speller.value(value, home, this.path));
  }

  /** Writes an array or object. `model` is the node whose layout it takes: its own base, if that has members. */
  private *container(branch: Branch, model: Node, outer: Look, shift?: Shift): Descent {
    const { doc, out, looks, path } = this;
    const { base, isArray } = branch;
    const olds = doc.children(base);
    const { keys, children, homes } = branch.contents ?? {
      keys: olds.map((old) => doc.keys[old] as string),
      children: olds.map((old) => untouched(doc, old)),
      homes: olds,
    };
    if (children.length === 0 && olds.length === 0) {
      return out.add(base === NONE ? (isArray ? '[]' : '{}') : shifted(doc.source(base), shift));
    }
    const look = looks.of(base, model, outer);
    const frame: Frame = { keys, children, homes, isArray, base, look, indent: out.indent(), shift };
    const slots = olds.length > 0 ? this.oldGaps(frame, olds) : this.newGaps(frame);
    /** For each kind, the last member so far that could be the model of a new one. */
    const earlier = new Map<string, Node>();

    out.add(isArray ? '[' : '{');
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      this.joint(frame, i, slots[i]);
      path.push(isArray ? i : keys[i]);
      if (child instanceof Branch) {
        const isOwnModel = doc.hasMembers(child.base);
        if (isOwnModel) earlier.set(looks.kindOfNode(child.base), child.base);
        const moved = this.shiftOf(frame, child.base, homes[i]);
        if (!child.contents && !moved) {
          out.copy(doc.start(child.base), doc.end(child.base));
        } else {
          const like = isOwnModel ? child.base : looks.modelFor(child, keys.at(i), model, look, earlier);
          yield this.container(child, like, look, moved);
        }
      } else {
        this.scalar(child, homes[i]);
      }
      path.pop();
    }
    this.joint(frame, children.length, slots[children.length]);
    out.add(isArray ? ']' : '}');
  }

  /** How the lines of `node` must be indented anew to stand here, in place of the member `home`. */
  private shiftOf({ base, shift }: Frame, node: Node, home: Node): Shift | undefined {
    const { doc } = this;
    if (node === NONE) return undefined;
    if (node === home && doc.parent(node) === base) return shift;
    return shiftBetween(doc.indentAt(doc.start(node)), this.out.indent());
  }

  private oldGaps({ base, homes, look }: Frame, olds: Node[]): Slot[] {
    let usual: Gap | undefined;
    return shareGaps(this.doc, olds, homes, () => (usual ??= this.looks.usualGap(base, look)));
  }

  /** The gaps of an array or object that was empty, or is new. Comments that stood in it stay after the last member. */
  private newGaps({ base, children, isArray, look, indent, shift }: Frame): Gap[] {
    const padding = isArray ? look.arrayPadding : look.objectPadding;
    // The shift is applied to every gap, so these are made for the old depth.
    const line = look.lineBreak + (shift ? this.doc.indentAt(this.doc.start(base)) : indent);
    const [first, between, last] = look.isTall
      ? [line + look.step, line + look.step, line]
      : [padding, look.afterComma, padding];
    const inner = base === NONE ? '' : jointAt(this.doc, this.doc.start(base) + 1).space;
    const gaps = new Array<Gap>(children.length).fill(gapOf(between, ','));
    gaps[0] = gapOf(first);
    gaps.push(gapOf(hasComment(inner) ? inner : last, look.hasTrailingComma ? ',' : ''));
    return gaps;
  }

  /**
   * Writes what precedes the value `children[i]`:
   * the previous member's comments, the gap, its own comments and its key.
   */
  private joint(frame: Frame, i: number, slot: Slot): void {
    const { doc, out } = this;
    const { base, homes, keys, look, shift } = frame;
    const isClosing = i === homes.length;
    const next = isClosing ? NONE : homes[i];
    const previous = i === 0 ? base : homes[i - 1];
    const tailStart = previous === NONE ? NONE : i === 0 ? doc.start(base) + 1 : doc.end(previous);
    const hasOldKey = next !== NONE && doc.keys[next] === keys.at(i);
    if (slot === tailStart && !shift && (isClosing || (hasOldKey && doc.from(next) === slot))) {
      out.copy(slot, isClosing ? doc.end(base) - 1 : doc.start(next));
      return;
    }

    const gap = typeof slot === 'number' ? jointAt(doc, slot) : slot;
    const { before = '', after = '', endsLine = false } = previous === NONE ? {} : jointAt(doc, tailStart);
    const { above = '', lead = '', end = 0 } = next === NONE ? {} : jointAt(doc, doc.from(next));
    let { comma, space, lateComma } = gap;
    if (homes.length === 0) {
      // Every member was removed. Only comments can remain between the brackets.
      [comma, lateComma] = ['', lateComma.slice(1)];
      if (!hasComment(before + after + space + lateComma)) return;
    }
    const needsLine = endsLine || (!isClosing && (after !== '' || above !== ''));
    const newLine = look.lineBreak + frame.indent + (isClosing ? '' : look.step);
    space = needsLine && !hasLineBreak(space) ? newLine : shifted(space, shift);
    const tail = before + comma + after;
    out.add((hasLineBreak(tail) && i > 0 ? shifted(tail, this.shiftOf(frame, previous, previous)) : tail) + space);

    const headShift = above || lead ? this.shiftOf(frame, next, next) : undefined;
    out.add(shifted(above, headShift) + shifted(lateComma, shift) + shifted(lead, headShift));
    if (isClosing || frame.isArray) return;
    if (hasOldKey) out.copy(end, doc.start(next));
    else out.add(this.speller.string(keys[i]) + (doc.keys[next] === undefined ? look.colon : doc.colon(next)));
  }
}
