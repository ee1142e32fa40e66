import 'temporal-polyfill/global';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loads } from '../src/index.js';
import { FORMAT_1 } from './golden/values.js';
import { customCoder } from './support/custom-types.js';
import { withEachEngine } from './support/engines.js';
import { expectSameGraph } from './support/graphs.js';

withEachEngine(() => {
  describe.each(Object.entries(FORMAT_1))('format 1: %s', (name, make) => {
    const text = readFileSync(new URL(`golden/format-1/${name}.json`, import.meta.url), 'utf8');

    test('is read', () => expectSameGraph(customCoder().loads(text), make(), name));

    test('is written', () => expect(loads(customCoder().dumps(make()))).toEqual(loads(text)));
  });
});
