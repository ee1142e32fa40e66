// Node's sources and targets, and the schemas of other libraries. It is compiled, not run.
import { createReadStream, createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { type } from 'arktype';
import { dump, items, load, loadLines, loads } from 'pyjson';
import * as v from 'valibot';
import { z } from 'zod';

const handle = await open('');
for (const source of [handle, createReadStream(''), process.stdin, Buffer.from(''), await fetch(''), fetch('')])
  await load(source);
for (const target of [handle, createWriteStream(''), process.stdout]) await dump(1, target);

loads('', { schema: z.string().transform(Number) }).toFixed();
// @ts-expect-error: the output is a number
loads('', { schema: z.string().transform(Number) }).trim();
for await (const { n } of items('', '$', { schema: v.object({ n: v.number() }) })) n.toFixed();
for await (const { n } of loadLines('', { schema: type({ n: 'number' }) })) n.toFixed();
