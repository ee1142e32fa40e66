// node bench/browser.js [NAME...]   loads and dumps in Chromium, which has no kernel, beside JSON and lossless-json
import { bundle } from '../scripts/bundle.js';
import { launchChromium } from '../test/runtimes/chromium.js';
import { corpus, many } from './inputs.js';
import { figure, meanRatio, ratioOf, timeTable } from './report.js';

const PAGE = `
  import * as lossless from 'lossless-json';
  import { dumps, loads } from 'pyjson';
  import { flatten, race } from './bench/measure.js';

  const ROUNDS = { rounds: 9, turnMs: 20 };
  globalThis.read = (text) =>
    race({ 'JSON.parse': () => JSON.parse(text), loads: () => loads(text), 'lossless-json': () => lossless.parse(text) }, ROUNDS);
  globalThis.write = (text) => {
    const value = JSON.parse(text);
    return race({ 'JSON.stringify': () => flatten(JSON.stringify(value)), dumps: () => flatten(dumps(value)) }, ROUNDS);
  };`;

/** Spread over all 64 bits, as hashes and random ids are. */
const id = (i) => BigInt.asUintN(64, BigInt(i + 1) * 0x9e3779b97f4a7c15n);
const IDS = [
  ['unsigned ids', `[${many(50_000, id)}]`],
  ['signed ids', `[${many(50_000, (i) => BigInt.asIntN(64, id(i)))}]`],
  ['records with ids', `[${many(20_000, (i) => `{"id":${id(i)},"name":"User ${i}"}`)}]`],
];

const wanted = process.argv.slice(2);
const chosen = (inputs) => inputs.filter(([name]) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
const documents = chosen(corpus());
const names = documents.map(([name]) => name);

const browser = await launchChromium('--js-flags=--expose-gc');
try {
  // A page for each input, so that none inherits code that was optimised for another.
  const raceEach = async (action, inputs) => {
    const rows = {};
    for (const [name, text] of inputs) {
      const page = await browser.newPage();
      await page.addScriptTag({ content: bundle(PAGE).text, type: 'module' });
      await page.waitForFunction((action) => action in globalThis, action);
      rows[name] = await page.evaluate(([action, text]) => globalThis[action](text), [action, text]);
      await page.close();
    }
    return rows;
  };
  const reading = await raceEach('read', [...documents, ...chosen(IDS)]);
  console.log(timeTable(`Reading in Chromium ${browser.version()}`, reading, names));
  if (names.length > 0) {
    const writing = await raceEach('write', documents);
    console.log(timeTable('Writing', writing, names));
    figure('browser loads', meanRatio(reading, names, 'loads'));
    figure('browser dumps', meanRatio(writing, names, 'dumps'));
  }
  if (reading['unsigned ids']) figure('browser ids', ratioOf(reading['unsigned ids'], 'loads'));
} finally {
  await browser.close();
}
