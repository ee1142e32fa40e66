// Prints how long a new process takes to load a reader, and to read one document with it.
import { readFileSync } from 'node:fs';

const [reader, path] = process.argv.slice(2);
const bytes = readFileSync(path);
const start = performance.now();
const read = reader === 'JSON' ? (input) => JSON.parse(input.toString()) : (await import('pyjson')).loads;
const loaded = performance.now();
read(bytes);
const end = performance.now();
console.log(JSON.stringify({ load: loaded - start, call: end - loaded }));
