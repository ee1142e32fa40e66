import { expect, test } from 'vitest';
import { literalEval, repr } from '../../src/python/index.js';
import { thrown } from '../support/engines.js';
import { python } from '../support/python.js';

test('the words of JSON may stand among those of Python', () => {
  expect(literalEval("{'bg': false, 'n': [true, null, None, NaN, Infinity, -Infinity]}")).toEqual({
    bg: false,
    n: [true, null, null, NaN, Infinity, -Infinity],
  });
  for (const name of ['nulls', 'TRUE', 'NaN1', 'Inf']) expect(thrown(() => literalEval(name)).msg).toContain(name);
});

test('keys are equal where they are in Python', () => {
  const keys = ['0', '0.0', 'False', '1', '1.0', 'True', "'1'", "'a'", "b'a'", '0.5', 'None', "'None'", "'nNaN;'"];
  keys.push('1e20', '100000000000000000000', '9007199254740992.0', '9007199254740993', '1e999', '()', '((),)');
  keys.push('(1,)', '(True,)', "('nNaN;',)", '(1, (2,))', '((1,), 2)', "(b'a',)", '(None,)');
  const texts = keys.flatMap((a) => keys.map((b) => `{${a}: 1, ${b}: 2, ${a}: 3}`));
  expect(texts.map((text) => repr(literalEval(text, { exact: true })))).toEqual(
    python('run = lambda text: repr(ast.literal_eval(text))', texts),
  );
});

test('only nan itself is nan twice', () => {
  expect(literalEval("{'nNaN;','nNaN;'}")).toEqual(new Set(['nNaN;']));
  for (const text of ['{nan, nan}', '{(1, nan), (1, nan)}'])
    expect(thrown(() => literalEval(text)).msg).toMatch(/twice/);
});

test('a dict that turns out to be a Map keeps its order', () => {
  expect([...literalEval("{'b': 0, '7': 0, 'a': 0, 1: 0}").keys()]).toEqual(['b', '7', 'a', 1]);
  expect(literalEval("{'b': 0, '7': 1, '__proto__': 2}")).toStrictEqual({ b: 0, 7: 1, ['__proto__']: 2 });
});
