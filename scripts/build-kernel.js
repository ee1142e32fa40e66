// node scripts/build-kernel.js [--check] [NAME...]
// Compiles each assembly/NAME/index.ts into src/kernel/binaries/NAME.ts. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import asc from 'assemblyscript/asc';
import { binaryOf, configOf, FLAGS, moduleNames, stampOf } from './kernel-sources.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Returns the binary, and the source files that the compiler read. */
async function compile(name) {
  const options = [...FLAGS, ...(existsSync(resolve(root, configOf(name))) ? ['--config', configOf(name)] : [])];
  const sources = new Set();
  let binary;
  const { error, stderr } = await asc.main(
    [`assembly/${name}/index.ts`, '--baseDir', root, '--outFile', name, ...options],
    {
      readFile(file, folder) {
        const path = resolve(folder, file);
        if (!existsSync(path)) return null;
        if (path.endsWith('.ts')) sources.add(relative(root, path).replaceAll(sep, '/'));
        // TypeScript has no decorators on functions, and Biome reads these files too. So `@inline` is written as a doc tag.
        return readFileSync(path, 'utf8').replace(/@inline\s+\*\//g, '*/ @inline');
      },
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(String(stderr));
  return { binary, sources: [...sources].sort() };
}

const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });

for (const name of positionals.length > 0 ? positionals : moduleNames(root)) {
  const target = resolve(root, binaryOf(name));
  const { binary, sources } = await compile(name);
  const text = `// Generated from assembly/${name}/ by \`npm run build:kernel\`.
${stampOf(root, name, sources)}export const ${name}Base64 = (): string =>
  '${Buffer.from(binary).toString('base64')}';
`;
  if (!values.check) writeFileSync(target, text);
  else if (readFileSync(target, 'utf8') !== text) throw new Error(`${target} is out of date: npm run build:kernel`);
}
