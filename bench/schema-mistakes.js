// Makes random valid documents of a JSON Schema, and puts one mistake into each. It knows nothing of pyjson: Ajv says
// whether a document is valid, before the mistake and after it.
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';

export function ajvFor({ $schema = '2020-12', id, ...schema }, options = {}) {
  const Validator = /20(19|20)-/.test($schema) ? Ajv2020 : Ajv;
  return new Validator({
    strict: false,
    validateFormats: false,
    unicodeRegExp: false,
    logger: false,
    ...options,
  }).compile(schema);
}

function randomFrom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0;
  };
  const below = (limit) => Math.floor((next() / 2 ** 32) * limit);
  return { below, pick: (list) => list[below(list.length)] };
}

const MAX_DEPTH = 7;
const WORDS = ['alpha', 'build', 'src/index.js', 'main', 'x1', 'https://example.org/a', '48x48', `\${{ env.x }}`];
const TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object'];
const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** A value that is likely to be valid, and the `sites` in it: each value's path, and what the schema says there. */
function generate(root, { below, pick }) {
  const sites = [];
  const resolve = (reference) =>
    reference
      .split('/')
      .slice(1)
      .reduce((schema, key) => schema[decodeURIComponent(key).replaceAll('~1', '/')], root);

  /** The schemas that apply together, with one branch of each alternative taken at random. */
  function flatten(schemas) {
    const parts = new Set(schemas);
    for (const part of parts) {
      if (part.$ref) parts.add(resolve(part.$ref));
      const conditional = part.if ? pick([[part.if, part.then], [part.else]]) : [];
      const others = [part.allOf, part.anyOf && pick(part.anyOf), part.oneOf && pick(part.oneOf), conditional];
      for (const other of others.flat()) if (other) parts.add(other);
    }
    return [...parts];
  }

  function objectFor(parts, path) {
    const declared = [...new Set(parts.flatMap((part) => Object.keys(part.properties ?? {})))];
    const keys = new Set(parts.flatMap((part) => part.required ?? []));
    const optional = path.length < MAX_DEPTH ? 1 + below(5) : 0;
    for (let i = 0; i < optional && declared.length > 0; i++) keys.add(pick(declared));
    if (optional > 0 && declared.length === 0) keys.add(pick(['first', 'second']));
    const isClosed = parts.some((part) => part.additionalProperties === false || part.unevaluatedProperties === false);
    const schemasOf = (key) =>
      parts.flatMap(({ properties = {}, patternProperties = {}, additionalProperties = [] }) => {
        const matching = Object.entries(patternProperties).filter(([pattern]) => new RegExp(pattern).test(key));
        const own = [properties[key] ?? [], matching.map(([, schema]) => schema)].flat();
        return own.length > 0 ? own : additionalProperties;
      });
    const member = (key) => valueFor(schemasOf(key), [...path, key], isClosed && declared.includes(key));
    return Object.fromEntries([...keys].map((key) => [key, member(key)]));
  }

  function arrayFor(parts, path, { minItems = 0, maxItems = Infinity }) {
    const length = Math.min(maxItems, Math.max(minItems, path.length < MAX_DEPTH ? 1 + below(3) : 0));
    const schemasOf = (i) =>
      parts.flatMap(({ prefixItems, items }) => prefixItems?.[i] ?? (Array.isArray(items) ? items[i] : items) ?? []);
    return Array.from({ length }, (_, i) => valueFor(schemasOf(i), [...path, i]));
  }

  function valueFor(schemas, path, isInClosedObject = false) {
    if (path.length > 2 * MAX_DEPTH) return null;
    const parts = flatten(schemas);
    const all = Object.assign({}, ...parts);
    const listed = 'const' in all ? [all.const] : all.enum;
    sites.push({ path, isListed: listed !== undefined, isInClosedObject });
    if (listed) return structuredClone(pick(listed));
    const implied = all.properties || all.required ? 'object' : all.items ? 'array' : 'string';
    const type = pick([all.type ?? implied].flat());
    if (type === 'object') return objectFor(parts, path);
    if (type === 'array') return arrayFor(parts, path, all);
    if (type === 'string') return pick(WORDS.filter((word) => new RegExp(all.pattern ?? '').test(word))) ?? '';
    return type === 'null' ? null : type === 'boolean' ? below(2) > 0 : (all.minimum ?? 0) + 1 + below(3);
  }

  return { document: valueFor([root], []), sites };
}

function typo(word, { below, pick }) {
  const at = below(word.length);
  const letter = pick([...'abcdefghijklmnopqrstuvwxyz']);
  const [before, here, next, after] = [word.slice(0, at), word[at] ?? '', word[at + 1] ?? '', word.slice(at + 2)];
  return before + pick([next, letter + next, letter + here + next, next + here]) + after;
}

/** Each changes `parent[key]`, and returns the key at which the mistake now is, or nothing if it does not apply. */
const MISTAKES = {
  'enum typo'(parent, key, { isListed }, random) {
    if (!isListed || typeof parent[key] !== 'string') return undefined;
    parent[key] = typo(parent[key], random);
    return key;
  },
  'key typo'(parent, key, { isInClosedObject }, random) {
    const mistyped = isInClosedObject && typo(key, random);
    if (!mistyped || mistyped in parent) return undefined;
    parent[mistyped] = parent[key];
    delete parent[key];
    return mistyped;
  },
  'wrong type'(parent, key, _, { pick }) {
    const type = pick(TYPES.filter((other) => other !== typeOf(parent[key])));
    parent[key] = { string: 'text', number: 42, boolean: true, null: null, array: [], object: {} }[type];
    return key;
  },
  'missing key'(parent, key) {
    return typeof key === 'string' && delete parent[key] ? key : undefined;
  },
};

const TRIES_PER_CASE = 60;

/** Up to `count` different cases of each kind of mistake: fewer, where the schema gives little room for that kind. */
export function singleMistakes(schema, count, seed) {
  const random = randomFrom(seed);
  const isValid = ajvFor(schema);
  const cases = new Map();
  for (const [kind, spoil] of Object.entries(MISTAKES)) {
    const goal = cases.size + count;
    for (let tries = 0; tries < count * TRIES_PER_CASE && cases.size < goal; tries++) {
      const { document, sites } = generate(schema, random);
      if (sites.length < 2 || !isValid(document)) continue;
      const site = random.pick(sites.slice(1));
      const parents = site.path.slice(0, -1);
      const parent = parents.reduce((value, key) => value[key], document);
      const key = spoil(parent, site.path.at(-1), site, random);
      if (key === undefined || isValid(document)) continue;
      cases.set(JSON.stringify(document), { kind, document, path: [...parents, key] });
    }
  }
  return [...cases.values()];
}

/** Whether there is exactly one issue, and it is where the mistake is. */
export const isExact = (paths, { path }) => paths.length === 1 && paths[0].join('/') === path.join('/');
