// node bench/browser.js [NAME...]   loads and dumps in Chromium, which has no kernel; on some inputs, if they are named
import { bundle } from '../scripts/bundle.js';
import { launchChromium } from '../test/runtimes/chromium.js';
import { corpus, many } from './inputs.js';
import { figure, meanRatio, ratioOf, timeTable } from './report.js';

const { text: SCRIPT } = bundle(`
  import * as lossless from 'lossless-json';
  import { dumps, loads } from 'pyjson';
  import { flatten, race } from './bench/measure.js';

  const JOBS = {
    read: (text) => ({ 'JSON.parse': () => JSON.parse(text), loads: () => loads(text) }),
    write: (text, value = JSON.parse(text)) => ({
      'JSON.stringify': () => flatten(JSON.stringify(value)),
      dumps: () => flatten(dumps(value)),
    }),
    ids: (text) => ({
      pyjson: () => loads(text),
      'lossless-json': () => lossless.parse(text),
      'JSON.parse': () => JSON.parse(text),
    }),
  };
  globalThis.measure = (job, text) => race(JOBS[job](text), { rounds: 9, turnMs: 30 });`);

/** Without these, the browser's clock moves in steps of 0.1 ms. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Spread over all 64 bits, as hashes and random ids are. */
const id = (i) => BigInt.asUintN(64, BigInt(i + 1) * 0x9e3779b97f4a7c15n);
const IDS = [
  ['unsigned ids', `[${many(50_000, id)}]`],
  ['signed ids', `[${many(50_000, (i) => BigInt.asIntN(64, id(i)))}]`],
  ['records with ids', `[${many(20_000, (i) => `{"id":${id(i)},"name":"User ${i}"}`)}]`],
];

const wanted = process.argv.slice(2);
const isWanted = ([name]) => wanted.length === 0 || wanted.some((part) => name.includes(part));

/** Each input gets a new page, so that none inherits code that was optimised for another. */
async function raceEach(browser, job, inputs) {
  const rows = {};
  for (const [name, text] of inputs) {
    const page = await browser.newPage();
    // Playwright answers, so there is no server.
    await page.route('**', (route) => route.fulfill({ headers: ISOLATED, contentType: 'text/html', body: '' }));
    await page.goto('http://localhost/');
    await page.addScriptTag({ content: SCRIPT });
    rows[name] = await page.evaluate((given) => globalThis.measure(...given), [job, text]);
    await page.close();
  }
  return rows;
}

const browser = await launchChromium('--js-flags=--expose-gc');
try {
  console.log(`Chromium ${browser.version()}\n`);
  const documents = corpus().filter(isWanted);
  const names = documents.map(([name]) => name);
  for (const [job, title, rival] of [
    ['read', 'Reading', 'loads'],
    ['write', 'Writing', 'dumps'],
  ]) {
    if (names.length === 0) break;
    const rows = await raceEach(browser, job, documents);
    console.log(timeTable(title, rows, names));
    figure(`browser ${rival}`, meanRatio(rows, names, rival));
  }
  const rows = await raceEach(browser, 'ids', IDS.filter(isWanted));
  if (Object.keys(rows).length > 0) {
    console.log(timeTable('64-bit ids', rows));
    figure('browser ids lead', Math.min(...Object.values(rows).map((row) => ratioOf(row, 'lossless-json'))));
  }
} finally {
  await browser.close();
}
