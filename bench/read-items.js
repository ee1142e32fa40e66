// Reads the elements of a large array with one library, and prints a checksum of them.
import { createReadStream } from 'node:fs';

const [library, path] = process.argv.slice(2);
let count = 0;
let sum = 0;

function take(value) {
  count++;
  sum += value.score ?? value[0][0];
}

if (library.startsWith('pyjson')) {
  if (library === 'pyjson, no kernel') delete globalThis.WebAssembly;
  const { items, loadAll, loadLines } = await import('pyjson');
  if (library === 'pyjson, one field') for await (const score of items(path, '$[*].score')) sum += score;
  else if (library === 'pyjson, lines') for await (const value of loadLines(path)) take(value);
  else if (library === 'pyjson, sequence') for await (const value of loadAll(path)) take(value);
  else for await (const value of items(path, '$[*]')) take(value);
} else if (library === '@streamparser/json') {
  const { JSONParser } = await import('@streamparser/json');
  const parser = new JSONParser({ paths: ['$.*'], keepStack: false });
  parser.onValue = ({ value }) => take(value);
  for await (const chunk of createReadStream(path)) parser.write(chunk);
} else {
  const { streamArray } = await import('stream-json/streamers/stream-array.js');
  const stream = createReadStream(path).pipe(streamArray.withParserAsStream());
  await new Promise((resolve) => stream.on('data', ({ value }) => take(value)).on('end', resolve));
}
console.log(count, sum);
