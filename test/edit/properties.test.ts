import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineMember } from '../../src/core/values.js';
import { edit, renameKey } from '../../src/edit/index.js';
import { dumps, loads } from '../../src/index.js';
import { scaled } from '../support/counts.js';
import { document, SEED } from '../support/documents.js';
import { choices, randomDocument } from './layouts.js';

const read = (text) => loads(text, { jsonc: true });
const canonical = (value) => dumps(value, { sortKeys: true });
const commentsIn = (text) => (text.match(/#\d+#/g) ?? []).sort();
const isContainer = (value) => typeof value === 'object' && value !== null;
const containersIn = (value) => (isContainer(value) ? [value, ...Object.values(value).flatMap(containersIn)] : []);
const fresh = ({ pick }) => pick([1, 2.5, 'new', 'é', null, 2n ** 64n, [], {}, [1, [2]], { z: { y: [1] }, 5: 0 }]);
const numRuns = Number(process.env.PYJSON_RUNS ?? scaled(400, 8));

function takeOut(container, key) {
  const value = container[key];
  if (Array.isArray(container)) container.splice(key, 1);
  else delete container[key];
  return value;
}

function putIn(container, value, { below, pick }) {
  if (Array.isArray(container)) container.splice(below(container.length + 1), 0, value);
  else defineMember(container, pick(['a', 'b', 'new', '5', '__proto__']), value);
}

const rename = (object, from, to) => Object.hasOwn(object, to) || renameKey(object, from, to);

/** Sets, removes, adds, moves, wraps, copies, renames, reverses and sorts, anywhere. */
function changeAtRandom(root, random) {
  const { below, pick } = random;
  for (let count = 1 + below(4); count > 0; count--) {
    const container = pick(containersIn(root));
    const key = pick(Object.keys(container));
    const kind = key === undefined ? 0 : below(11);
    if (kind === 0) putIn(container, fresh(random), random);
    else if (kind === 1) defineMember(container, key, fresh(random));
    else if (kind === 2) takeOut(container, key);
    else if (kind === 3) defineMember(container, key, [container[key]]);
    else if (kind === 4) defineMember(container, key, read(dumps(container[key])));
    else if (kind === 5) putIn(container, read(dumps(container[key])), random);
    else if (kind === 6 && Array.isArray(container)) container.reverse();
    else if (kind === 7 && Array.isArray(container)) container.sort((a, b) => (dumps(a) < dumps(b) ? -1 : 1));
    else if (kind === 8 && !Array.isArray(container)) rename(container, key, pick(['a', 'b', 'renamed', '5']));
    else if (kind === 9 && !Array.isArray(container)) {
      for (const name of Object.keys(container).sort()) defineMember(container, name, takeOut(container, name));
    } else {
      const moved = takeOut(container, key);
      putIn(pick(containersIn(root)), moved, random);
    }
  }
}

/** A container that `loads` reads, with a way to find it in a value. Those with repeated keys have their own tests. */
function pickContainer(root, { below, pick }) {
  let node = root;
  const path = [];
  for (;;) {
    const { members } = node;
    const isRead = (member) => members.findLast(({ key }) => key === member.key) === member;
    const inner = members.filter((member) => member.members && isRead(member));
    if (inner.length === 0 || below(2)) {
      fc.pre(members.length > 0 && members.every(isRead));
      return [node, (value) => path.reduce((parent, key) => parent[key], value)];
    }
    node = pick(inner);
    path.push(node.key);
  }
}

/** Checks that only the text from the member before `index` to the one at `next` differs. */
function expectSameOutside(result, text, { members, start, end }, index, next) {
  const head = text.slice(0, members[index - 1]?.end ?? start + 1);
  const tail = text.slice(members[next]?.keyStart ?? end - 1);
  expect(result.slice(0, head.length), 'the text before').toBe(head);
  expect(result.slice(-tail.length), 'the text after').toBe(tail);
}

describe.each([
  ['usual', false],
  ['irregular', true],
])('in %s layouts', (_, isIrregular) => {
  const property = (name, check) =>
    test(name, () => {
      const run = (chooser) => {
        const random = chooser();
        check(randomDocument(random, isIrregular), random);
      };
      fc.assert(fc.property(choices, run), { seed: SEED, numRuns });
    });

  property('no change gives the same text', ({ text }) => {
    const copyAll = (v) => Object.keys(v).map((key) => defineMember(v, key, read(dumps(v[key])))).length;
    for (const change of [() => {}, read(text), copyAll]) expect(edit(text, change)).toBe(text);
  });

  property('the result reads back as the changed value', ({ text }, random) => {
    let changed: unknown;
    const options = random.below(3) ? {} : { width: 1 + random.below(40) };
    const change = (value) => {
      changeAtRandom(value, random);
      changed = value;
    };
    const result = edit(text, change, options);
    expect(canonical(read(result))).toBe(canonical(changed));
    expect(canonical(read(edit(text, changed, options)))).toBe(canonical(changed));
  });

  property('setting a member changes only its value', ({ text, root }, random) => {
    const [{ members }, find] = pickContainer(root, random);
    const { key, start, end } = random.pick(members);
    expect(edit(text, (v) => defineMember(find(v), key, 'new'))).toBe(`${text.slice(0, start)}"new"${text.slice(end)}`);
  });

  property('renaming a key changes only the key', ({ text, root }, random) => {
    const [node, find] = pickContainer(root, random);
    fc.pre(text[node.start] === '{');
    const { key, keyStart } = random.pick(node.members);
    const expected = text.slice(0, keyStart) + text.slice(keyStart).replace(/^"[^"]*"/, '"renamed"');
    expect(edit(text, (v) => renameKey(find(v), key, 'renamed'))).toBe(expected);
  });

  property('removing a member takes its comments, and nothing else', ({ text, root }, random) => {
    const [node, find] = pickContainer(root, random);
    const index = random.below(node.members.length);
    const { key, start, end, comments } = node.members[index];
    const siblings = find(read(text));
    // Of equal scalars side by side, nobody can tell which one went.
    fc.pre(
      !Array.isArray(siblings) ||
        !(Object.is(siblings[key], siblings[key - 1]) || Object.is(siblings[key], siblings[key + 1])),
    );
    const result = edit(text, (v) => void takeOut(find(v), key));
    expectSameOutside(result, text, node, index, index + 1);
    if (isIrregular) return;
    // A comment above the first member of a group may be a heading.
    const startsGroup = index === 0 || /\n\r?\n/.test(text.slice(node.members[index - 1].end, start));
    const mayStay = (name) => startsGroup && comments.includes(name) && text.indexOf(name) < start;
    const gone = [...comments, ...commentsIn(text.slice(start, end))];
    const left = commentsIn(result).filter((name) => !mayStay(name));
    expect(left).toEqual(commentsIn(text).filter((name) => !gone.includes(name)));
  });

  property('adding a member changes only its place, and removing it restores the text', ({ text, root }, random) => {
    const [node, find] = pickContainer(root, random);
    const isArray = text[node.start] === '[';
    const index = isArray ? random.below(node.members.length + 1) : node.members.length;
    const value = { added: fresh(random) };
    const result = edit(
      text,
      (v) => void (isArray ? find(v).splice(index, 0, value) : defineMember(find(v), 'ü', value)),
    );
    expectSameOutside(result, text, node, index, index);
    expect(commentsIn(result)).toEqual(commentsIn(text));
    if (!isIrregular) expect(edit(result, (v) => void takeOut(find(v), isArray ? index : 'ü'))).toBe(text);
  });

  property('reversing an array keeps every comment and the text of every element', ({ text, root }, random) => {
    const [node, find] = pickContainer(root, random);
    fc.pre(text[node.start] === '[');
    const result = edit(text, (v) => find(v).reverse());
    expectSameOutside(result, text, node, 0, Infinity);
    expect(commentsIn(result)).toEqual(commentsIn(text));
    for (const { start, end } of node.members) expect(result).toContain(text.slice(start, end));
  });
});

test('any document can be changed into any other', () => {
  fc.assert(
    fc.property(document, document, (text, other) => {
      const value = loads(other);
      expect(read(edit(text, value))).toEqual(value);
      expect(edit(text, loads(text, { exact: true }))).toBe(text);
    }),
    { seed: SEED, numRuns },
  );
});

test('lines that a change does not touch keep their bytes', () => {
  const run = (chooser) => {
    const random = chooser();
    const { text, root } = randomDocument(random, false);
    const [node, find] = pickContainer(root, random);
    const result = edit(text, (v) => changeAtRandom(find(v), random));
    expectSameOutside(result, text, node, 0, Infinity);
  };
  fc.assert(fc.property(choices, run), { seed: SEED, numRuns });
});
