// Each document is an array of `count` elements. Their strings have no quote, comma or colon.
const many = (length, make) => Array.from({ length }, (_, i) => make(i));

function nest(i) {
  let value = i;
  for (let level = 0; level < 900; level++) value = level % 2 ? { a: value } : [value];
  return value;
}

export const SHAPES = {
  'many small numbers': { count: 5e6, element: (i) => (i % 5 ? i % 100 : (i % 100) + 0.5) },
  'many small objects': { count: 1e6, element: (i) => ({ id: i, tags: [`t${i % 7}`] }) },
  'many long integers': { count: 2e6, element: (i) => (i % 2 ? 1n : -1n) * (2n ** 62n + BigInt(i) * 1_000_003n) },
  wide: { count: 2, element: (i) => Object.fromEntries(many(500_000, (k) => [`k${k}`, k + i])) },
  deep: { count: 1500, element: nest },
  'long strings': { count: 3, element: (i) => ['x'.repeat(20), 'a line\n\\', 'é€😀 text '][i].repeat(1e6) },
};

/** The compact text of each element, made without pyjson. */
export const textsOf = ({ count, element }) =>
  many(count, (i) => {
    const value = element(i);
    return typeof value === 'bigint' ? `${value}` : JSON.stringify(value);
  });

export const asPython = (text) => text.replaceAll('"', "'").replaceAll(',', ', ').replaceAll(':', ': ');

/** Takes every shape, at every depth, and no null. */
export const SCHEMA = {
  type: ['array', 'object', 'string', 'number'],
  items: { $ref: '#' },
  additionalProperties: { $ref: '#' },
};
