// Generates a model's replies: an answer, whole or with one mistake, among examples, citations and reasoning.
import fc from 'fast-check';
import { fenced } from './messy-replies.js';

const pick = (...choices) => fc.constantFrom(...choices);

const text = pick(
  ...['Bob', 'New York', "it's fine", 'a, b: c', 'see [1]', 'https://example.com/a#b', 'é 😀', '', '{name}', ':-}'],
  ...['Robert "Bob" Smith', 'print("}")', 'a = row["k"]', 'He said "hi", then left', '5" disk', 'f(["a", "b"]);'],
  ...['{"inner": [1, 2]}', 'two\nlines', 'C:\\Users\\me', '\\d+ [a-z]', 'Use:\n```js\nf([1, 2])\n```\n', '</think>'],
);
const scalar = fc.oneof(text, text, fc.integer({ min: -50, max: 5000 }), pick(true, false, null, 0.25));
const key = pick('name', 'id', 'tags', 'code', 'rows', 'note', 'ok', 'meta');
const objectOf = (value) => fc.dictionary(key, value, { minKeys: 1, maxKeys: 4, noNullPrototype: true });
const arrayOf = (value) => fc.array(value, { minLength: 2, maxLength: 4 });
const member = fc.oneof(scalar, scalar, arrayOf(scalar), objectOf(scalar), arrayOf(objectOf(scalar)));
const answer = fc.oneof(objectOf(member), objectOf(member), arrayOf(objectOf(member)), arrayOf(text));

const STRING = /"(?:\\.|[^"\\])*"/g;

/** Rewrites the nth match of `pattern` outside strings, counting round. */
function once(json, pattern, n, rewrite) {
  const matches = [...json.replace(STRING, (string) => `"${'_'.repeat(string.length - 2)}"`).matchAll(pattern)];
  if (matches.length === 0) return json;
  const { index, 0: found } = matches[n % matches.length];
  return json.slice(0, index) + rewrite(json.slice(index, index + found.length)) + json.slice(index + found.length);
}

const inStrings = (json, rewrite) => json.replace(STRING, rewrite);
const unescaped = (json, escaped, raw) => json.replace(/\\./g, (found) => (found === escaped ? raw : found));
const singleQuoted = (string) => `'${unescaped(string.slice(1, -1), '\\"', '"').replaceAll("'", "\\'")}'`;
const PYTHON = { true: 'True', false: 'False', null: 'None' };

export const MISTAKES = {
  'trailing comma': (json, n) => once(json, /\s*[\]}]/g, n, (closer) => `,${closer}`),
  'missing comma': (json, n) => once(json, /,/g, n, () => ' '),
  'single quotes': (json) => inStrings(json, singleQuoted),
  'curly quotes': (json) => inStrings(json, (string) => `“${string.slice(1, -1)}”`),
  'bare keys': (json) => json.replace(/"(\w+)":|"(?:\\.|[^"\\])*"/g, (found, name) => (name ? `${name}:` : found)),
  'Python keywords': (json) => json.replace(/"(?:\\.|[^"\\])*"|true|false|null/g, (found) => PYTHON[found] ?? found),
  'line comment': (json, n) => once(json, /[,{[]/g, n, (found) => `${found} // it's "this" one\n`),
  'block comment': (json, n) => once(json, /[,{[]/g, n, (found) => `${found} /* see [2] */`),
  'inner quotes': (json) => unescaped(json, '\\"', '"'),
  'raw newline': (json) => unescaped(json, '\\n', '\n'),
  'lone backslash': (json) => unescaped(json, '\\\\', '\\'),
  'early bracket': (json, n) => once(json, /[\]}](?=,)/g, n, (closer) => closer + closer),
  'missing bracket': (json, n) => once(json, /[\]}]/g, n, () => ''),
};

const reasoning = pick(
  '',
  '',
  '<think>Perhaps {"name": "draft", "tags": ["a"]}? Or [1, 2</think>\n',
  'So {"id": 0}\n</think>\n',
);
const opening = pick('', 'Sure! ', 'As [1] and [2] show, it is so.\n\n', "I filled in {name} and [the user's] tags.\n");
const closing = pick(
  '',
  '\n\nHope this helps!',
  ' (see [1])',
  '\n\nSources: [1], [2]',
  '\n\n[1] Smith, 2020',
  ' :}',
  '\nUse {id} in [0, 1).',
);
const example = pick('', '', '{"name": "x"}', '["x"]', '{"name": "the full name", "id": 0, "tags": ["one", "two"]}');

function isValid(json) {
  try {
    JSON.parse(json);
    return true;
  } catch {
    return false;
  }
}

/** `kind` is `whole`, `cut` or the name of a mistake. `example` is the text of an example in the reply, or ''. */
export const reply = fc
  .record({
    value: answer,
    kind: fc.oneof(pick('whole', 'whole', 'cut'), pick(...Object.keys(MISTAKES)), pick(...Object.keys(MISTAKES))),
    n: fc.nat(1000),
    indent: pick(0, 2),
    language: pick(undefined, undefined, 'json', ''),
    label: pick('Answer: ', 'Here is the result:\n', ''),
    isExampleLast: pick(false, false, true),
    reasoning,
    opening,
    closing,
    example,
  })
  .map(({ value, kind, n, indent, language, label, isExampleLast, reasoning, opening, closing, example }) => {
    const wrap = (json) => (language === undefined ? json : `\n${fenced(json, language)}\n`);
    const whole = JSON.stringify(value, null, indent);
    const before = reasoning + opening + (example && !isExampleLast ? `Format: ${wrap(example)}\n` : '') + label;
    if (kind === 'cut') {
      const start = whole.slice(0, 1 + (n % (whole.length - 1)));
      return {
        kind,
        value,
        example,
        text: before + (language === undefined ? start : `\n\`\`\`${language}\n${start}`),
      };
    }
    const json = MISTAKES[kind]?.(whole, n) ?? whole;
    const after = example && isExampleLast ? `\n\nAnother example would be ${wrap(example)}` : '';
    // Without its backslashes, `f(["a", "b"])` is two valid strings.
    if (json !== whole && isValid(json)) return undefined;
    return { kind: json === whole ? 'whole' : kind, value, json, example, text: before + wrap(json) + closing + after };
  })
  .filter(Boolean);
