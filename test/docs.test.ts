// Runs the samples of the README and docs/, and follows their links.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/data.js';
import { installs, samplesOf, testSamples } from './support/samples.js';

const inDocs = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name.replaceAll(sep, '/')}`);
const PAGES = ['README.md', ...inDocs.filter((name) => name.endsWith('.md')).sort()];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(/^```.*?^```/gms, '');
const SAMPLES = PAGES.flatMap((page) => samplesOf(page, read(page)));

/** `test/package` and .ci/run run these. */
const RUN_ELSEWHERE = [
  'npm install git+file:///path/to/pyjson',
  'npm install /path/to/pyjson-0.1.0.tgz',
  'npm ci && node dist/cli/main.cjs examples/sample.json',
  'npm test',
];

testSamples(SAMPLES.filter((sample) => !installs(sample)));

test('each command that installs something is run by another test', () => {
  const lines = SAMPLES.filter(installs).flatMap(({ code }) => code.trim().split('\n'));
  expect(lines.filter((line) => !RUN_ELSEWHERE.includes(line))).toEqual([]);
});

test('no sample is JavaScript, since TypeScript shows the types too', () => {
  expect(SAMPLES.filter(({ language }) => language === 'js').map(({ folder }) => folder)).toEqual([]);
});

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = [...proseOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
