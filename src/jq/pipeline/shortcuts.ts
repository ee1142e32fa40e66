// Decides, from what a program reads, how little of the input can be built and held.
import { queryOf, WILDCARD } from '../../jsonpath/query.js';
import { SpanMatcher } from '../../query/input/span-matcher.js';
import { MatchKind } from '../../query/match.js';
import { Captures, type Selection } from '../../query/selection.js';
import type { Analysis } from '../analysis/analyse.js';
import { analyse } from '../analysis/analyse.js';
import { demandOf } from '../analysis/demand.js';
import { firstCondition, readsToEdit } from '../analysis/edits.js';
import { type Reads, SHALLOW, union, WHOLE } from '../analysis/reads.js';
import { nestingOf, readsAround } from '../analysis/rearrange.js';
import { splitAtIteration } from '../analysis/split.js';
import { IDENTITY, MEMBERS, type Node, pipe } from '../syntax/tree.js';
import { ValueBuilder } from './builder.js';
import { pruning } from './pruner.js';

/** Each can be turned off, so that a test can show that it changes nothing. */
export interface Shortcuts {
  /** Build only what the program reads. */
  readonly prunes: boolean;
  /** Copy the text of what comes out unchanged. */
  readonly copies: boolean;
  /** Run on each element of a large document as it arrives. */
  readonly splits: boolean;
}

export const ALL_SHORTCUTS: Shortcuts = { prunes: true, copies: true, splits: true };

/** How the program gets its inputs. */
export interface Feeding {
  readonly isNullInput: boolean;
  readonly slurps: boolean;
  /** Whether the output can write a result in parts. */
  readonly takesParts: boolean;
}

/** A program or a part of one, and how its input is built. */
export interface Step {
  readonly tree: Node;
  readonly builder: ValueBuilder;
  readonly captures: Selection['captures'];
  /** Whether an output that is the input, or an edit of it, is written from the text of the match. */
  readonly copies: boolean;
  /** The first condition of a `select`, which is tried on less of the input. Most records may need no more. */
  readonly guard?: Step;
}

export interface Strategy {
  readonly selection: Selection;
  readonly main: Step;
  /** For the `Element` matches of a large document. */
  readonly each?: Step;
  /** Set if the results are records in this many arrays, and are written from the records' text. */
  readonly nesting?: number;
}

function plainStep(tree: Node, reads: Reads, captures = new Captures()): Step {
  return { tree, builder: new ValueBuilder(reads, captures), captures: captures.list, copies: false };
}

/** For a program that is run on each match. */
function stepFor(tree: Node, analysis: Analysis, { prunes, copies }: Shortcuts): Step {
  if (!prunes) return { ...plainStep(tree, WHOLE), copies };
  const captures = new Captures();
  const toSelect = copies ? analysis.readsToSelect : undefined;
  const toEdit = copies && !toSelect ? readsToEdit(tree) : undefined;
  const builder = new ValueBuilder(toSelect ?? toEdit ?? analysis.reads, captures, toEdit !== undefined);
  const condition = analysis.treatsRecordsAlone && !analysis.writesToStderr ? firstCondition(tree) : undefined;
  const isAll = tree.type === 'builtin' && tree.args[0] === condition;
  const guard = condition && !isAll ? plainStep(condition, demandOf(condition, SHALLOW).input, captures) : undefined;
  return { tree, builder, captures: captures.list, copies, guard };
}

/** What is read of each record by a program that is not simply run on each. */
function readsOfRecords({ reads, readsOfInputs }: Analysis, { isNullInput, slurps }: Feeding): Reads {
  const read = isNullInput ? readsOfInputs : union(reads, readsOfInputs);
  return slurps ? (read.everyElement ?? SHALLOW) : read;
}

/** For a program that only rearranges the records of `--slurp`. */
function rearranging(tree: Node): Strategy | undefined {
  const nesting = nestingOf(tree, 1);
  if (nesting === undefined) return undefined;
  const reads = demandOf(tree, readsAround(nesting)).input.everyElement ?? SHALLOW;
  if (reads === WHOLE) return undefined;
  const main = plainStep(tree, reads);
  return { main, nesting, selection: { path: [], captures: main.captures } };
}

/** For a program that starts with names and `[]`, or is only names: the values that it goes on from, and how. */
function splitOf(tree: Node): { path: Selection['path']; each: Node } | undefined {
  const iterating = splitAtIteration(tree);
  const split = iterating ?? splitAtIteration(pipe(tree, MEMBERS));
  if (!split || split.path.some((key) => typeof key !== 'string')) return undefined;
  if (!iterating) return { path: queryOf(split.path), each: IDENTITY };
  return { path: [...queryOf(split.path), { selectors: [WILDCARD], isDescendant: false }], each: split.each };
}

export function strategyFor(tree: Node, analysis: Analysis, feeding: Feeding, shortcuts: Shortcuts): Strategy {
  const isSlurped = feeding.slurps && !feeding.isNullInput && !analysis.callsInput;
  const rearranged = isSlurped && shortcuts.prunes && shortcuts.copies && rearranging(tree);
  if (rearranged) return rearranged;
  const isPerRecord = !feeding.isNullInput && !feeding.slurps && !analysis.callsInput;
  const reads = !shortcuts.prunes ? WHOLE : isPerRecord ? analysis.reads : readsOfRecords(analysis, feeding);
  const main = isPerRecord ? stepFor(tree, analysis, shortcuts) : plainStep(tree, reads);
  const selection: Selection = { path: [], captures: main.captures };
  const copiesAll = (program: Node): boolean => program.type === 'identity' && shortcuts.copies && feeding.takesParts;
  if (isPerRecord && copiesAll(tree)) return { main, selection: { ...selection, takesParts: true } };

  const split = isPerRecord && shortcuts.splits && tree.type !== 'identity' ? splitOf(tree) : undefined;
  if (!split) {
    const large: Selection['large'] = (settings, framing) => pruning(reads, settings, framing);
    return { main, selection: reads === WHOLE ? selection : { ...selection, large } };
  }
  const each = stepFor(split.each, analyse(split.each), shortcuts);
  const elements = { path: split.path, captures: each.captures, takesParts: copiesAll(split.each) };
  const large: Selection['large'] = (settings, framing) =>
    new SpanMatcher({ settings, framing, repeatedKeys: 'last', invalidLines: 'fail' }, elements, MatchKind.Element);
  return { main, each, selection: { ...selection, large } };
}
