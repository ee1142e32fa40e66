import { expect, test } from 'vitest';
import { loads } from '../../../src/index.js';
import { python } from '../../support/python.js';
import { compare, SEQUENCES } from './codec-comparison.js';
import { DOCS, READ } from './codec-names.js';

test.skipIf(!process.version.startsWith('v20.'))('each codec differs from CPython by what the docs count', () => {
  const names = READ.filter((name) => !name.startsWith('utf'));
  const counted = python(SEQUENCES, names)
    .map((sequences, i) => [names[i], Object.values(compare(loads, names[i], sequences)).join(' / ')])
    .filter(([, counts]) => counts !== '0 / 0 / 0');
  const documented = [...DOCS.matchAll(/^\| `(\w+)` \| ([\d /]+) \|/gm)].map(([, name, counts]) => [name, counts]);
  expect(Object.fromEntries(counted)).toEqual(Object.fromEntries(documented.filter(([, c]) => c !== '0 / 0 / 0')));
});
