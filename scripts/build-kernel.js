// node scripts/build-kernel.js [--check] [NAME...]
// Compiles each assembly/NAME/index.ts into src/kernel/binaries/NAME.ts. With --check, fails if one is out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory', '--noExportMemory'];

/** TypeScript has no decorators on functions, and Biome reads these files too. So `@inline` is written as a doc tag. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/@inline\s+\*\//g, '*/ @inline') : null;
}

/** A module that needs more options has them in an asconfig.json beside its index. */
async function compile(name) {
  const config = `assembly/${name}/asconfig.json`;
  const options = [...FLAGS, ...(existsSync(resolve(root, config)) ? ['--config', config] : [])];
  let binary;
  const { error, stderr } = await asc.main(
    [`assembly/${name}/index.ts`, '--baseDir', root, '--outFile', name, ...options],
    {
      readFile,
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(String(stderr));
  return binary;
}

const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
const modules = readdirSync(resolve(root, 'assembly')).filter((name) =>
  existsSync(resolve(root, 'assembly', name, 'index.ts')),
);

for (const name of positionals.length > 0 ? positionals : modules) {
  const target = resolve(root, `src/kernel/binaries/${name}.ts`);
  const text = `// Generated from assembly/${name}/ by \`npm run build:kernel\`.
export const ${name}Base64 = (): string =>
  '${Buffer.from(await compile(name)).toString('base64')}';
`;
  if (!values.check) writeFileSync(target, text);
  else if (readFileSync(target, 'utf8') !== text) throw new Error(`${target} is out of date: npm run build:kernel`);
}
