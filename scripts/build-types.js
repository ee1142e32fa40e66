// Adds the types to dist/: only those that an entry point exports, or that those refer to.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { build } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';
import { publicEntries } from './entries.js';

/** With these two changes the types compile under any `target`, even TypeScript 5's default of ES5. */
const forAnyTarget = {
  name: 'for-any-target',
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      file.code = `/// <reference lib="es2020" />\n${file.code.replaceAll('#private;', "private '#private';")}`;
    }
  },
};

const modules = mkdtempSync(join(tmpdir(), 'pyjson-types-'));
try {
  const tsc = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--declarationDir', modules];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  await build({
    input: Object.fromEntries(publicEntries.map((name) => [name, join(modules, `${name}.d.ts`)])),
    external: [/^node:/],
    plugins: [dts({ dtsInput: true, emitDtsOnly: true, tsconfig: false }), forAnyTarget],
    checks: { bundlerTimings: false },
    experimental: { attachDebugInfo: 'none' },
    output: {
      dir: 'dist',
      entryFileNames: '[name].d.cts',
      chunkFileNames: 'chunks/[name].cjs',
      minifyInternalExports: false,
      codeSplitting: { groups: [{ name: 'types.d', minShareCount: 2 }] },
    },
  });

  // The types are declared once, as CommonJS, which an ES module may import too. A `Coder` that is imported in one
  // file and required in another is then one type.
  for (const name of publicEntries) {
    const exported = readFileSync(join(modules, `${name}.d.ts`), 'utf8');
    for (const file of [`dist/${name}.d.ts`, `dist/node/${name}.d.ts`]) {
      const shared = `./${posix.relative(posix.dirname(file), `dist/${name}.cjs`)}`.replace('./../', '../');
      writeFileSync(file, exported.replace(/ from '[^']+'/g, ` from '${shared}'`));
    }
  }
} finally {
  rmSync(modules, { recursive: true });
}
