// Run by Jest, as CommonJS and as an ES module, in its node and jsdom environments.
import { dumpStream, dumpSync, load } from 'pyjson';
import { LARGE, runTable, SCHEMA_ROW } from './table.js';

/** These rows make their input with classes that jsdom hides, or has only in part. */
const NOT_IN_JSDOM = /^(a fetch|a Blob|a stream that|JSON Lines|a web stream|an abort)/;
const isJsdom = 'document' in globalThis;

test('the table', async () => {
  const results = await runTable(`data:application/json,${encodeURIComponent(LARGE)}`, [SCHEMA_ROW]);
  const rows = results.filter(({ name }) => !(isJsdom && NOT_IN_JSDOM.test(name)));
  expect(rows.length).toBeGreaterThan(15);
  expect(rows.filter(({ expected, actual }) => actual !== expected)).toEqual([]);
});

test('a stream', async () => {
  expect(await load(dumpStream({ ids: [2n ** 64n].values() }))).toStrictEqual({ ids: [2n ** 64n] });
});

test('files, except for an ES module under jsdom, which gets the build for browsers', async () => {
  const path = `${process.pid}.json.gz`;
  if (isJsdom && typeof require === 'undefined') return expect(() => dumpSync(1, path)).toThrow(/no file paths/);
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: 'Zoë' }));
  dumpSync(rows, path);
  expect(await load(path)).toStrictEqual(rows);
});
