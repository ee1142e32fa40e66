// Compiles assembly/kernel.ts into src/stream/kernel-binary.ts. With --check, fails if that file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const target = new URL('../src/stream/kernel-binary.ts', import.meta.url);
const source = readFileSync(new URL('../assembly/kernel.ts', import.meta.url), 'utf8');
const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], initialMemory: 3, noAssert: true };
const { error, stderr, binary } = await asc.compileString(source, options);
if (error) throw new Error(String(stderr));

const text = `// Generated from assembly/kernel.ts by \`npm run build:kernel\`.
export const KERNEL_BASE64: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8') !== text) throw new Error('The kernel is out of date: npm run build:kernel');
