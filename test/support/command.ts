import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './data.js';

export const BIN = join(ROOT, 'dist/cli/main.cjs');
export const ENV = {
  ...process.env,
  NO_COLOR: undefined,
  FORCE_COLOR: undefined,
  PYTHONUTF8: '1',
  PYTHONUNBUFFERED: '',
};

export const run = (program, words, { env, ...options } = {}) =>
  spawnSync(program, words, { encoding: 'utf8', maxBuffer: 2 ** 29, env: { ...ENV, ...env }, ...options });

/** Runs the built command. */
export const pyjson = (words, input = '', options = {}) =>
  run(process.execPath, [BIN, ...words], { input, ...options });

/** Node's arguments to run a module that has the built library as `json`. */
export const script = (source) => [
  '--input-type=module',
  '--eval',
  `import * as json from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url))};\n${source}`,
];

/** What strict `tsc` says of a file in a user's project. */
export function typeCheck(cwd, file, options) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'nodenext', types: [], ...options };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  const { stdout, stderr } = run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], { cwd });
  return stdout + stderr;
}
