// Finds where values start by reading the text again. That happens only after a failure.
import type { ValidationIssue } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { type Place, placeAfter, START } from '../core/place.js';
import { readJsonc } from './jsonc.js';
import type { Windows } from './lexer.js';
import { decodeSettings } from './options.js';
import { type Parser, Validator, type Visitor } from './parser.js';

/** A node of a trie of the wanted paths. */
interface TrieNode {
  pos: number;
  children: Map<string, TrieNode>;
}

const newNode = (): TrieNode => ({ pos: -1, children: new Map() });

/** Where each path's value starts or, if it is missing, the nearest value around it. */
export function findValues(paths: Path[], read: (visit: Visitor) => void): number[] {
  const root = newNode();
  const branches = paths.map((path) => {
    const branch = [root];
    for (const key of path.map(String)) {
      const { children } = branch[branch.length - 1];
      const child = children.get(key) ?? newNode();
      children.set(key, child);
      branch.push(child);
    }
    return branch;
  });
  const open: (TrieNode | undefined)[] = [];
  read((depth, key, pos) => {
    const node = depth === 0 ? root : open[depth - 1]?.children.get(String(key));
    open[depth] = node;
    if (node) node.pos = pos;
  });
  // A child before its parent belongs to an earlier value of a repeated key.
  return branches.map((branch) => branch.reduce((pos, node) => Math.max(pos, node.pos), 0));
}

/** A parser that accepts whatever any options accept, runs none of the caller's hooks, and keeps nothing. */
export function visitingParser(text: string, visit: Visitor, windows?: Windows): Parser {
  const settings = decodeSettings({ strict: false, maxDepth: Infinity, parseInt: () => 0 });
  const parser = new Validator(text, settings, windows);
  parser.visit = visit;
  return parser;
}

/** The places of indexes in a text that comes in pieces, found in one pass however many there are. */
export function placesIn(pieces: Iterable<string>, indexes: number[]): Place[] {
  const ascending = [...indexes].sort((a, b) => a - b);
  const places: Place[] = [];
  let place = START;
  for (const text of pieces) {
    const start = place.pos;
    while (ascending[places.length] <= start + text.length) {
      place = placeAfter(place, text, place.pos - start, ascending[places.length] - start);
      places.push(place);
    }
    if (places.length === ascending.length) break;
    place = placeAfter(place, text, place.pos - start, text.length);
  }
  const byIndex = new Map(places.map((found) => [found.pos, found]));
  return indexes.map((index) => byIndex.get(index) ?? place);
}

/** Where each path's value starts in the JSON, which may have comments, that follows `start` in `text`. */
export function placesOfValues(text: string, paths: Path[], start = 0): Place[] {
  const indexes = findValues(paths, (visit) => {
    try {
      readJsonc(text, (json) => visitingParser(json, visit).document(), start);
    } catch {
      // `rawDecode` and subclasses accept more than one JSON document. What was found up to there holds.
    }
  });
  return placesIn(
    [text],
    indexes.map((index) => start + index),
  );
}

/** Gives each issue the line and column that `find` reports for its path. */
export function placeIssues(issues: ValidationIssue[], find: (paths: Path[]) => Place[]): ValidationIssue[] {
  const places = find(issues.map((issue) => issue.path));
  return issues.map((issue, i) => ({ ...issue, lineno: places[i].lineno, colno: places[i].colno }));
}
