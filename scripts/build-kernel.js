// Compiles assembly/ into src/kernel/binary.ts. With --check, fails if that file is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));
const target = resolve(root, 'src/kernel/binary.ts');

/** TypeScript has no decorators on functions, and Biome reads these files too. So `@inline` is written as a doc tag. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/@inline\s+\*\//g, '*/ @inline') : null;
}

let binary;
const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory', '--noExportMemory'];
const { error, stderr } = await asc.main(['assembly/index.ts', '--baseDir', root, '--outFile', 'kernel', ...flags], {
  readFile,
  writeFile(_, contents) {
    binary = contents;
  },
});
if (error) throw new Error(String(stderr));

const text = `// Generated from assembly/ by \`npm run build:kernel\`.
export const kernelBase64 = (): string =>
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8') !== text) throw new Error('The kernel is out of date: npm run build:kernel');
