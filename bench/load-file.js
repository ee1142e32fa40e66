// Loads one file, natively or with pyjson, and exits.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const [reader, path] = process.argv.slice(2);
const value = reader === 'JSON' ? JSON.parse(readFileSync(path, 'utf8')) : await (await import('pyjson')).load(path);
assert.ok(value.length > 0);
