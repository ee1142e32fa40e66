import { Buffer } from 'node:buffer';
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { asObject, dump, dumpLines, dumpStream, dumpSync, load, loadLines, loadSync } from 'pyjson';
import { runTable, SCHEMA_ROW } from './table.js';

const [url, path] = process.argv.slice(2);

async function files() {
  dumpSync([1], path);
  await dump([...loadSync(path), 2], path);
  const both = await load(createReadStream(path));
  await dumpLines([3], path, { append: true });
  for await (const line of loadLines(path)) both.push(line);
  return both;
}

/** More than a pipe holds, under a signal, which makes both ends non-blocking. */
async function fifo() {
  const options = { signal: new AbortController().signal };
  const [values] = await Promise.all([load('pipe', options), dump(Array(100_000).fill(1), 'pipe', options)]);
  const stalled = await load('pipe', { signal: AbortSignal.timeout(50) }).catch((error) => error.name);
  return [values.length, stalled];
}

async function gzip() {
  const [name, values] = [`${path}.gz`, Array.from({ length: 200_000 }, (_, i) => i)];
  dumpSync(values, name);
  await dump(loadSync(name), name);
  await dumpLines([[1]], name, { append: true });
  const lengths = [];
  for await (const line of loadLines(name)) lengths.push(line.length);
  const bytes = readFileSync(name);
  for (const bad of [bytes.subarray(0, -1), Buffer.concat([bytes, Uint8Array.of(0, 1)])]) {
    writeFileSync(name, bad);
    lengths.push(
      await load(name).catch((error) => error.code),
      await (async () => loadSync(name))().catch((error) => error.code),
    );
  }
  return lengths;
}

const rows = [
  ['require gives what import does', 'true', () => createRequire(import.meta.url)('pyjson').load === load],
  ['gzip', '200000,1,truncated,truncated,encoding,encoding', gzip],
  ['dumpStream', '{"a": [1]}', () => new Response(dumpStream(asObject([['a', [1].values()]]))).text()],
  ['a FIFO', '100000,TimeoutError', fifo],
  ['files', '1,2,1,2,3', files],
  SCHEMA_ROW,
];

async function bunFile() {
  const file = Bun.file(path);
  await dump(Array(100_000).fill('row'), file);
  const { length } = await load(Bun.file(path));
  await dumpLines([1], file);
  await dumpLines([2], file, { append: true });
  const source = "console.log(await (await import('pyjson')).load(Bun.stdin))";
  const piped = await Bun.$`echo 7 | ${process.execPath} --no-install --eval ${source}`.text();
  return JSON.stringify([length, await Bun.file(path).text(), piped.trim()]);
}

if (globalThis.Bun) rows.unshift(['Bun.file and Bun.stdin', '[100000,"1\\n2\\n","7"]', bunFile]);
console.log(JSON.stringify(await runTable(url, rows)));
