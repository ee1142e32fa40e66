import { expect, test } from 'vitest';
import { didYouMean, editDistance } from '../../src/core/suggest.js';

test.each([
  ['', 'abc', 3],
  ['kitten', 'sitting', 3],
  ['indnet', 'indent', 1],
  ['ESNext', 'esnext', 0],
])('from %j to %j is %i edits', (a, b, distance) => {
  expect(editDistance(a, b)).toBe(distance);
  expect(editDistance(b, a)).toBe(distance);
});

test('the search gives up beyond the limit', () => {
  expect(editDistance('kitten', 'sitting', 1)).toBe(2);
  expect(editDistance('kitten', 'sitting', 3)).toBe(3);
});

test.each([
  ['shrt', ['long', 'short'], '; did you mean short?'],
  ['--sortkeys', ['--sort-keys', '--strict'], '; did you mean --sort-keys?'],
  ['ID', ['id', 'ip'], '; did you mean id?'],
  ['es202', ['es2019', 'es2020', 'es2021', 'es2022'], '; did you mean es2020, es2021 or es2022?'],
  ['es201', ['es2015', 'es2016', 'es2017', 'es2018'], '; did you mean es2015, es2016 or es2017?'],
  ['a', ['b'], ''],
  ['colour', ['size', 'weight'], ''],
  ['x'.repeat(1e6), ['x'.repeat(1e6 + 1)], ''],
])('suggestion %#', (word, known, ending) => {
  expect(didYouMean(word, known)).toBe(ending);
});
