// node bench/browser.js [JOB...] [NAME...]   reading and writing in Chromium; only some jobs or inputs, if they are named
// PYJSON_BASELINE names the folder of another build of pyjson, with which `items` is then compared.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { splitBundle } from '../scripts/bundle.js';
import { launchChromium } from '../test/runtimes/chromium.js';
import { corpus, ELEMENTS, many, writeLarge } from './inputs.js';
import { takeTurns } from './measure.js';
import { scratch } from './processes.js';
import { figure, meanRatio, ratioOf, timeTable } from './report.js';

const BASELINE = process.env.PYJSON_BASELINE;
const ROUNDS = Number(process.env.ROUNDS ?? 9);

const pageFiles = (alias) =>
  splitBundle("import * as page from './bench/browser-page.js'; Object.assign(globalThis, page);", { alias }).files;
const FILES = pageFiles();
const HTML = '<!doctype html><input type="file"><script type="module" src="/stdin.js"></script>';

/** Without these, the browser's clock moves in steps of 0.1 ms. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Spread over all 64 bits, as hashes and random ids are. */
const id = (i) => BigInt.asUintN(64, BigInt(i + 1) * 0x9e3779b97f4a7c15n);
const IDS = [
  ['unsigned ids', `[${many(50_000, id)}]`],
  ['signed ids', `[${many(50_000, (i) => BigInt.asIntN(64, id(i)))}]`],
  ['records with ids', `[${many(20_000, (i) => `{"id":${id(i)},"name":"User ${i}"}`)}]`],
];

const JOBS = {
  response: () => onCorpus('response', 'Reading a `Response`', 'load'),
  read: () => onCorpus('read', 'Reading a string', 'loads'),
  write: () => onCorpus('write', 'Writing', 'dumps'),
  ids: longIds,
  file: largeFile,
};
const words = process.argv.slice(2);
const jobs = words.filter((word) => word in JOBS);
const parts = words.filter((word) => !(word in JOBS));
const isWanted = ([name]) => parts.length === 0 || parts.some((part) => name.includes(part));

/** Each measurement gets a new page, so that none inherits code that was optimised for another. */
async function inNewPage(files, action) {
  const page = await browser.newPage();
  // Playwright answers, so there is no server.
  await page.route('**', (route) => {
    const script = files[new URL(route.request().url()).pathname];
    route.fulfill({ headers: ISOLATED, contentType: script ? 'text/javascript' : 'text/html', body: script ?? HTML });
  });
  await page.goto('http://localhost/');
  return action(page).finally(() => page.close());
}

async function raceEach(job, inputs) {
  const rows = {};
  for (const [name, text] of inputs.filter(isWanted)) {
    const measure = (page) => page.evaluate((given) => globalThis.measure(...given), [job, text, ROUNDS]);
    rows[name] = await inNewPage(FILES, measure);
  }
  return rows;
}

async function onCorpus(job, title, rival) {
  const rows = await raceEach(job, corpus());
  const names = Object.keys(rows);
  if (names.length === 0) return;
  console.log(timeTable(title, rows, names));
  figure(`browser ${rival}`, meanRatio(rows, names, rival));
}

async function longIds() {
  const rows = await raceEach('ids', IDS);
  if (Object.keys(rows).length === 0) return;
  console.log(timeTable('64-bit ids', rows));
  figure('browser ids lead', Math.min(...Object.values(rows).map((row) => ratioOf(row, 'lossless-json'))));
}

/** Each time includes fetching and compiling the kernel. */
async function largeFile() {
  const path = writeLarge(scratch('records.json'), 1e8, ELEMENTS.records);
  const builds = {
    ...(BASELINE && { baseline: pageFiles({ pyjson: join(BASELINE, 'dist/index.js') }) }),
    items: FILES,
  };
  const counts = new Set();
  let longestGap = 0;
  const row = await takeTurns(Object.keys(builds), Math.ceil(ROUNDS / 3), async (name) => {
    const result = await inNewPage(builds[name], async (page) => {
      await page.setInputFiles('input', path);
      return page.evaluate('readFile()');
    });
    counts.add(result.count);
    if (name === 'items') longestGap = Math.max(longestGap, result.longestGap);
    return { mean: result.ms, best: result.ms };
  });
  assert.equal(counts.size, 1);
  console.log(timeTable('`items` of a `File` of 100 MB', { records: row }));
  console.log(`The longest time between two frames was ${Math.round(longestGap)} ms.\n`);
}

const browser = await launchChromium('--js-flags=--expose-gc');
try {
  console.log(`Chromium ${browser.version()}\n`);
  for (const job of jobs.length > 0 ? jobs : Object.keys(JOBS)) await JOBS[job]();
} finally {
  await browser.close();
}
