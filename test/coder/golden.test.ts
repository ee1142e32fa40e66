import 'temporal-polyfill/global';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loads } from '../../src/index.js';
import { FORMAT_1, FORMAT_2 } from '../golden/values.js';
import { customCoder } from '../support/custom-types.js';
import { withEachEngine } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';

const files = [FORMAT_1, FORMAT_2].flatMap((values, i) =>
  Object.entries(values).map(([name, make]) => [`format-${i + 1}/${name}`, make]),
);

const WRITERS = {
  'format-2/table': (value) => customCoder().dumps(value, { maxDepth: 100 }),
  'format-2/serialized': (value) => JSON.stringify(customCoder().serialize(value)),
};

withEachEngine(() => {
  describe.each(files)('%s', (name, make) => {
    const text = readFileSync(new URL(`../golden/${name}.json`, import.meta.url), 'utf8');
    const write = WRITERS[name] ?? customCoder().dumps;

    test('is read', () => expectSameGraph(customCoder().loads(text), make(), name));

    test('is written', () => expect(loads(write(make()))).toEqual(loads(text)));
  });
});
