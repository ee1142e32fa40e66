// The reading kernel in Chromium: when it is fetched, what happens where it cannot be, and that it changes no result.
import fc from 'fast-check';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { splitBundle } from '../../scripts/bundle.js';
import { damaged, document, SEED } from '../support/documents.js';
import { launchChromium } from './chromium.js';
import { POLICIES } from './project.js';

const { files } = splitBundle(
  "import * as page from './test/runtimes/kernel-page.js'; Object.assign(globalThis, page);",
  { alias: { pyjson: './dist/index.js' } },
);
const browser = await launchChromium();
afterAll(() => browser.close());

/** `onKernel` takes the request for the kernel's chunk, in place of the answer. */
async function open(policy = POLICIES.allows, onKernel = undefined) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const state = { page, fetches: 0, seen: () => page.evaluate('seen') };
  await page.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname.includes('wasm-reader')) {
      state.fetches++;
      if (onKernel) return onKernel(route);
    }
    const headers = { 'content-security-policy': policy };
    if (files[pathname]) return route.fulfill({ headers, contentType: 'text/javascript', body: files[pathname] });
    return route.fulfill({
      headers,
      contentType: 'text/html',
      body: '<script type="module" src="/stdin.js"></script>',
    });
  });
  await page.goto('http://localhost/');
  return state;
}

const expectToRead = async ({ page }, reader, size) =>
  expect(await page.evaluate(`READERS['${reader}'](${size})`)).toBe(size / 2);
const eventually = (get) => expect.poll(get, { timeout: 60_000 });

/** Reads until the kernel is at work. */
const expectKernel = (state, reader = 'load') =>
  eventually(async () => {
    const before = (await state.seen()).kernelCalls;
    await expectToRead(state, reader, 300_000);
    return (await state.seen()).kernelCalls - before;
  }).toBeGreaterThan(3);

test.each(['load', 'items', 'loadLines', 'loadAll'])(
  '%s fetches it once, when there is enough input',
  async (reader) => {
    const state = await open();
    await expectToRead(state, reader, 200_000);
    expect(state.fetches).toBe(0);
    await expectKernel(state, reader);
    expect(state.fetches).toBe(1);
    expect(await state.seen()).toMatchObject({ compilations: 1, violations: [], errors: [] });
  },
);

test('loads, and load of strings, fetch nothing', async () => {
  const state = await open();
  for (const reader of ['loads', 'load of strings']) await expectToRead(state, reader, 600_000);
  expect([state.fetches, (await state.seen()).compilations]).toEqual([0, 0]);
});

test.each([
  ['the policy forbids WebAssembly', POLICIES.forbids, undefined, { compilations: 1, violations: ['wasm-eval'] }],
  ['the import fails', POLICIES.allows, (route) => route.abort(), { compilations: 0, violations: [] }],
  ['the import never ends', POLICIES.allows, () => {}, { compilations: 0, violations: [] }],
])('where %s, reading goes on, and there is one attempt', async (_, policy, onKernel, expected) => {
  const state = await open(policy, onKernel);
  await expectToRead(state, 'load', 300_000);
  await eventually(state.seen).toMatchObject(expected);
  for (const reader of ['load', 'items', 'loadLines', 'loadAll']) await expectToRead(state, reader, 300_000);
  expect(state.fetches).toBe(1);
  expect(await state.seen()).toEqual({ ...expected, kernelCalls: 0, errors: [] });
});

// `TextDecoder` would change these: U+0080 to U+009F as latin1, lone surrogates as UTF-16, and U+FEFF at the start.
const fragileUnit = fc
  .oneof(fc.integer({ min: 0x80, max: 0x9f }), fc.integer({ min: 0xd800, max: 0xdfff }), fc.constant(0xfeff))
  .chain((unit) => fc.constantFrom(String.fromCharCode(unit), `\\u${unit.toString(16).padStart(4, '0')}`));
const fragileDocument = fc
  .tuple(
    fc.array(fc.oneof(fragileUnit, fc.constantFrom('a', 'é', 'Ã©', '日')), { minLength: 1, maxLength: 4 }),
    fc.oneof({ arbitrary: fc.constantFrom(1, 4, 60), weight: 30 }, fc.constant(40_000)),
  )
  .map(([units, count]) => `{"${units.join('')}": ["${units.join('').repeat(count)}", 2.0]}`);

test('every reader gives the same values and errors with the kernel and without it', async () => {
  const [allowed, forbidden] = [await open(), await open(POLICIES.forbids)];
  await expectKernel(allowed);
  const cases = fc.tuple(fc.oneof(document, damaged, fragileDocument), fc.record({ exact: fc.boolean() }));
  const all = fc.sample(cases, { seed: SEED, numRuns: 1500 }).map(([text, options]) => [JSON.stringify(text), options]);
  const run = ({ page }, batch) =>
    page.evaluate(async (given) => {
      const results = [];
      for (const [text, options] of given) {
        const before = seen.kernelCalls;
        results.push({ values: await outcomes(text, options), usedKernel: seen.kernelCalls > before });
      }
      return results;
    }, batch);
  const [withKernel, without] = await Promise.all([run(allowed, all), run(forbidden, all)]);
  for (const [i, [text]] of all.entries()) {
    expect(withKernel[i].values, text.slice(0, 200)).toEqual(without[i].values);
    expect([withKernel[i].usedKernel, without[i].usedKernel]).toEqual([true, false]);
  }
  const written = withKernel.flatMap(({ values }) => values).join();
  for (const escaped of [/\\u008\w/, /\\u009\w/, /"\\udc\w\w/, /JSONDecodeError/])
    expect(escaped.test(written)).toBe(true);
});
