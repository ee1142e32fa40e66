import { createReadStream } from 'node:fs';
import process from 'node:process';
import { dump, dumpLines, dumpSync, load, loadLines, loadSync, loads } from 'pyjson';
import { jsonSchema } from 'pyjson/schema';
import { runTable } from './table.js';

const [url, path] = process.argv.slice(2);

async function files() {
  dumpSync([1], path);
  await dump([...loadSync(path), 2], path);
  const both = await load(createReadStream(path));
  await dumpLines([3], path, { append: true });
  for await (const line of loadLines(path)) both.push(line);
  return both;
}

const rows = [
  ['files', '1,2,1,2,3', files],
  [
    'JSON Schema',
    '$[0]: must be <= 1 (line 1 column 2)',
    () => loads('[2]', { schema: jsonSchema({ items: { maximum: 1 } }) }),
  ],
];
console.log(JSON.stringify(await runTable(url, rows)));
