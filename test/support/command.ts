import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolders } from './data.js';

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

/** One of each kind of json.tool's flags. */
export const FLAGS = [
  [],
  ['--sort-keys'],
  ['--no-ensure-ascii'],
  ['--indent', '2'],
  ['--indent=0'],
  ['--tab'],
  ['--no-indent'],
  ['--compact'],
];

/** Returns a function that makes a folder with some files, in which to call the command. */
export function workspaces() {
  const folder = scratchFolders();
  return (files) => {
    const cwd = folder();
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const read = (name) => readFileSync(join(cwd, name), 'utf8');
    return { cwd, read, call: (...words) => pyjson(words, '', { cwd }) };
  };
}

/** Node's arguments to run a module that has the built library as `json`. */
export const script = (source) => [
  '--input-type=module',
  '--eval',
  `import * as json from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url))};\n${source}`,
];

/** What strict `tsc` says of a file in a user's project. `owner` is the project whose TypeScript is used. */
export function typeCheck(cwd, file, options, owner = ROOT) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'nodenext', types: [], ...options };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  const { stdout, stderr } = run(process.execPath, [join(owner, 'node_modules/typescript/bin/tsc')], { cwd });
  return stdout + stderr;
}
