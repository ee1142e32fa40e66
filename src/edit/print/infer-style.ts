// Learns from the text how something new should be laid out.

import { Branch } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { hasLineBreak, LINE_BREAK, lastLineStart } from '../parse/lines.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';
import { type Gap, gapOf, hasComment, jointAt } from '../parse/trivia.js';

/** How an array or object is laid out. What its text does not show, it takes from the one around it. */
export interface Look {
  /** Whether its members start on a line after the opening bracket. */
  readonly isTall: boolean;
  readonly lineBreak: string;
  /** One level of indentation. */
  readonly step: string;
  readonly colon: string;
  /** On one line: what follows a comma, and what stands inside the brackets. */
  readonly afterComma: string;
  readonly arrayPadding: string;
  readonly objectPadding: string;
  readonly hasTrailingComma: boolean;
}

/** The parts of a look that the text of one array or object shows. */
type Signs = { -readonly [Name in keyof Look]?: Look[Name] };

/** How many members of an array or object are examined, so that a long one costs no more than a short one. */
const SAMPLE = 32;

/** The last line break of `space`, and what follows it. */
function lastLine(space: string): string {
  const start = lastLineStart(space) - 1;
  return space.slice(space.startsWith('\r\n', start - 1) && start > 0 ? start - 1 : start);
}

/** The indentation that `space` ends with, if it starts a line. */
const indentAfter = (space: string): string | undefined =>
  hasLineBreak(space) ? space.slice(lastLineStart(space)) : undefined;

/** There are three kinds, since an array of arrays or objects is seldom laid out as an array of numbers is. */
const kindOf = (isArray: boolean, isNested: boolean): string => (!isArray ? '{' : isNested ? '[[' : '[');

export class Looks {
  private readonly doc: Document;
  private readonly signs = new Map<Node, Signs>();
  /** For an array or object, its last member of each kind. */
  private readonly byParent = new Map<Node, Map<string, Node>>();
  /** For a kind and a key, the last such member in the whole text. */
  private byKey: Map<string, Node> | undefined;

  constructor(doc: Document) {
    this.doc = doc;
  }

  /** The look around the root: that of `dumps`, but with the first colon and line break of the text. */
  outermost(): Look {
    const { doc } = this;
    const member = doc.keys.findIndex((key) => key !== undefined);
    const colon = (member > ROOT && this.signsOf(doc.parent(member)).colon) || ': ';
    return {
      isTall: false,
      lineBreak: LINE_BREAK.exec(doc.text)?.[0] ?? '\n',
      step: '  ',
      colon,
      afterComma: colon.endsWith(':') ? '' : ' ',
      arrayPadding: '',
      objectPadding: '',
      hasTrailingComma: false,
    };
  }

  /** The look of an array or object that replaces `base` and imitates `model`. Either may be NONE. */
  of(base: Node, model: Node, outer: Look): Look {
    const look = model === NONE ? outer : { ...outer, ...this.signsOf(model) };
    // A base that is not its own model is empty, and shows only whether it has more than one line.
    return base !== NONE && base !== model && hasLineBreak(this.doc.source(base)) ? { ...look, isTall: true } : look;
  }

  /** The gap for a new member of `node`. */
  usualGap(node: Node, look: Look): Gap {
    const { space } = jointAt(this.doc, this.doc.start(node) + 1);
    return this.commonestGap(node) ?? gapOf(look.isTall ? lastLine(space) : look.afterComma, ',');
  }

  /** The commonest gap between members of `node`, without its comments. Undefined if there is only one member. */
  private commonestGap(node: Node): Gap | undefined {
    const { doc } = this;
    const counts = new Map<string, number>();
    let usual: Gap | undefined;
    let most = 0;
    for (const child of doc.children(node, SAMPLE).slice(1)) {
      const { comma, space, lateComma } = jointAt(doc, doc.from(child));
      const gap = { comma, space: hasComment(space) ? lastLine(space) : space, lateComma };
      const name = gap.comma + gap.space + gap.lateComma;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      // In a tie the shorter wins, since the longer is likely an empty line between groups.
      if (count > most || (count === most && gap.space.length <= (usual as Gap).space.length))
        [usual, most] = [gap, count];
    }
    return usual;
  }

  kindOfNode(node: Node): string {
    return kindOf(this.doc.isArray(node), this.doc.isContainer(node + 1));
  }

  /**
   * The array or object that a new one should look like: one under the same key anywhere, else one beside it.
   * @param parent The model of its parent.
   * @param earlier For each kind, the nearest member before it in that parent.
   */
  modelFor(branch: Branch, key: string | undefined, parent: Node, outer: Look, earlier: Map<string, Node>): Node {
    const kind = kindOf(branch.isArray, branch.contents?.children[0] instanceof Branch);
    const namesake = key === undefined ? undefined : this.namesakes().get(`${kind} ${key}`);
    if (namesake !== undefined && (outer.isTall || !this.signsOf(namesake).isTall)) return namesake;
    return earlier.get(kind) ?? (parent === NONE ? undefined : this.lastOfEachKind(parent).get(kind)) ?? NONE;
  }

  private namesakes(): Map<string, Node> {
    const { doc } = this;
    if (this.byKey) return this.byKey;
    const byKey = new Map<string, Node>();
    doc.keys.forEach((key, node) => {
      if (key !== undefined && doc.hasMembers(node)) byKey.set(`${this.kindOfNode(node)} ${key}`, node);
    });
    this.byKey = byKey;
    return byKey;
  }

  private lastOfEachKind(parent: Node): Map<string, Node> {
    const { doc } = this;
    let kinds = this.byParent.get(parent);
    if (!kinds) {
      kinds = new Map();
      for (const child of doc.children(parent)) if (doc.hasMembers(child)) kinds.set(this.kindOfNode(child), child);
      this.byParent.set(parent, kinds);
    }
    return kinds;
  }

  private signsOf(node: Node): Signs {
    const signs = this.signs.get(node) ?? this.readSigns(node);
    this.signs.set(node, signs);
    return signs;
  }

  private readSigns(node: Node): Signs {
    const { doc } = this;
    const { space } = jointAt(doc, doc.start(node) + 1);
    const closing = jointAt(doc, doc.tokenEndBefore(doc.end(node) - 1));
    const indent = indentAfter(space);
    const signs: Signs = { isTall: indent !== undefined, hasTrailingComma: closing.comma !== '' };
    if (indent === undefined) {
      signs[doc.isArray(node) ? 'arrayPadding' : 'objectPadding'] = space;
    } else {
      signs.lineBreak = LINE_BREAK.exec(space)?.[0];
      signs.step = indent.slice((indentAfter(closing.space) ?? doc.indentAt(doc.start(node))).length);
    }
    const usual = this.commonestGap(node);
    if (usual && !hasLineBreak(usual.space)) signs.afterComma = usual.space;
    for (const member of doc.isArray(node) ? [] : doc.children(node, SAMPLE)) {
      const colon = doc.colon(member);
      // The shortest, since the others may be padded to line the values up.
      if (/^[ \t:]+$/.test(colon) && colon.length < (signs.colon?.length ?? Infinity)) signs.colon = colon;
    }
    return signs;
  }
}
