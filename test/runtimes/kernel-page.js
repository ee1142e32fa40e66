// The half of kernel.test.ts that runs in the page.
import { dumps, items, load, loadAll, loadLines, loads } from 'pyjson';

export const seen = { compilations: 0, kernelCalls: 0, violations: [], errors: [] };
document.addEventListener('securitypolicyviolation', ({ blockedURI }) => seen.violations.push(blockedURI));
for (const name of ['error', 'unhandledrejection']) addEventListener(name, () => seen.errors.push(name));

const { instantiate } = WebAssembly;
const counted = ([name, call]) => [
  name,
  (...values) => {
    seen.kernelCalls++;
    return call(...values);
  },
];
WebAssembly.instantiate = async (...values) => {
  seen.compilations++;
  const { instance } = await instantiate(...values);
  return { instance: { exports: Object.fromEntries(Object.entries(instance.exports).map(counted)) } };
};

async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

const zeros = (size) => `[${'0,'.repeat(size / 2)}0]`;

/** Each reads about `size` bytes, and returns how many values it found. */
export const READERS = {
  load: async (size) => (await load(new Response(zeros(size)))).length - 1,
  items: async (size) => (await collect(items(new Blob([zeros(size)]), '$[*]'))).length - 1,
  loadLines: async (size) => (await collect(loadLines(new Blob(['0\n'.repeat(size / 2)])))).length,
  loadAll: async (size) => (await collect(loadAll(new Blob(['0 '.repeat(size / 2)])))).length,
  'load of strings': async (size) => (await load([zeros(size)])).length - 1,
  loads: (size) => loads(new TextEncoder().encode(zeros(size))).length - 1,
};

const outcome = (promise) => promise.then(dumps, (error) => `${error.name}: ${error.message}`);

/** What each reader makes of a text: as bytes, and as a string, which alone can hold a raw lone surrogate. */
export async function outcomes(escapedText, options) {
  const text = JSON.parse(escapedText);
  const line = text.replace(/[\r\n]/g, ' ');
  const results = [await outcome(load(new Response(text), options))];
  for (const sourceOf of [(content) => new Response(content), (content) => [content]]) {
    results.push(
      await outcome(collect(items(sourceOf(`[${text},${text},0]`), '$[*]', options))),
      await outcome(collect(loadLines(sourceOf(`${line}\n${line}\n`), options))),
      await outcome(collect(loadAll(sourceOf(`${text} ${text} `), options))),
    );
  }
  return results;
}
