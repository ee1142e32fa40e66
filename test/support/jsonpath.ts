// A model of JSONPath as RFC 9535 describes it, a list of nodes at a time, and generators of paths and documents.
import fc from 'fast-check';

const membersOf = (value) => {
  if (Array.isArray(value)) return [...value.entries()];
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
};
const children = ({ path, value }) =>
  membersOf(value).map(([key, member]) => ({ path: [...path, key], value: member }));
const descendants = (node) => [node, ...children(node).flatMap(descendants)];
const has = (value, key) => membersOf(value).some(([name]) => name === key);
const anywhere = (value, test) => descendants({ path: [], value }).some((node) => test(node.value));

const FILTERS = {
  '@.a': (value) => has(value, 'a'),
  '!@.b': (value) => !has(value, 'b'),
  '@ > 1': (value) => typeof value === 'number' && value > 1,
  '@.a == 1 || @[0] == 2': (value) => value?.a === 1 || (Array.isArray(value) && value[0] === 2),
  'count(@.*) >= 2': (value) => membersOf(value).length >= 2,
  '@..b': (value) => anywhere(value, (inner) => has(inner, 'b')),
  '@[?@.a]': (value) => membersOf(value).some(([, member]) => has(member, 'a')),
  "match(@, 'é.+')": (value) => value === 'é😀',
};

/** Each selector is its text, and a function from the members of a value to those that it takes. */
const bound = fc.option(fc.integer({ min: -3, max: 3 }), { nil: undefined });
const elements = (nodes) => nodes.filter(({ path }) => typeof path.at(-1) === 'number');
const selector = fc.oneof(
  fc.constant(['*', (nodes) => nodes]),
  fc
    .constantFrom('a', 'b', 'é')
    .map((name) => [`'${name}'`, (nodes) => nodes.filter(({ path }) => path.at(-1) === name)]),
  fc.integer({ min: -3, max: 2 }).map((index) => [`${index}`, (nodes) => elements(nodes).at(index) ?? []]),
  fc.tuple(bound, bound, fc.integer({ min: 1, max: 2 })).map(([start, end, step]) => [
    `${start ?? ''}:${end ?? ''}:${step}`,
    (nodes) =>
      elements(nodes)
        .slice(start, end)
        .filter((_, i) => i % step === 0),
  ]),
  fc
    .constantFrom(...Object.entries(FILTERS))
    .map(([text, test]) => [`?${text}`, (nodes) => nodes.filter(({ value }) => test(value))]),
);

/** A path's text, and a function that gives its nodes in a value, in the order of the document. */
export const query = fc
  .array(fc.tuple(fc.boolean(), fc.array(selector, { minLength: 1, maxLength: 2 })), { minLength: 1, maxLength: 3 })
  .map((segments) => ({
    text: `$${segments.map(([isDeep, selectors]) => `${isDeep ? '..' : ''}[${selectors.map(([text]) => text)}]`).join('')}`,
    select(value) {
      let nodes = [{ path: [], value }];
      for (const [isDeep, selectors] of segments) {
        if (isDeep) nodes = nodes.flatMap(descendants);
        nodes = nodes.flatMap((node) => selectors.flatMap(([, take]) => take(children(node))));
      }
      const order = descendants({ path: [], value }).map(({ path }) => `${path}`);
      return nodes.sort((a, b) => order.indexOf(`${a.path}`) - order.indexOf(`${b.path}`));
    },
  }));

/** Values with few different keys, so that paths often match. */
export const { container } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, fc.constantFrom(0, 1, 2, 2.5, null, 'é😀', 'x'), tie('container'), tie('container')),
  container: fc.oneof(
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'é'), tie('value'), { noNullPrototype: true }),
  ),
}));
