import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { typeCheck } from './command.js';
import { ROOT, scratchFolders } from './data.js';

/** Imports the `file=NAME.ts` blocks of a page of the docs, as they stand there, in a project that has `packages`. */
export async function recipesOf(page, packages) {
  const cwd = scratchFolders()();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/pyjson'), 'junction');
  for (const name of [...packages, '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
  const blocks = [
    ...readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/^```ts file=(\w+)\.ts\n(.*?)^```$/gms),
  ];
  for (const [, name, code] of blocks) writeFileSync(join(cwd, `${name}.ts`), code);
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  writeFileSync(join(cwd, 'all.ts'), blocks.map(([, name]) => `export * as ${name} from './${name}.js';`).join('\n'));

  const outfile = join(cwd, 'all.mjs');
  // Vitest would mix the built package with the sources that it has for the conditional imports.
  const alias = { pyjson: join(ROOT, 'src/index.ts'), 'pyjson/partial': join(ROOT, 'src/partial/index.ts') };
  const build = { bundle: true, format: 'esm', packages: 'external', alias, external: Object.values(alias) };
  buildSync({ entryPoints: [join(cwd, 'all.ts')], outfile, ...build });
  return {
    modules: await import(outfile),
    typeErrors: () => typeCheck(cwd, 'all.ts', { types: ['node'], skipLibCheck: true }),
  };
}
