// Compiles and runs the samples of some pages of Markdown against the built package.
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { BIN, run, typeCheck } from './command.js';
import { ROOT, scratchFolders } from './data.js';
import { python } from './python.js';

const EXTENSIONS = { ts: 'mts', js: 'mjs' };

/** Each block that is not marked `file=NAME`, with the files of its page and the name of a folder of its own. */
export function samplesOf(page, markdown) {
  const blocks = [...markdown.matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)];
  const files = Object.fromEntries(blocks.filter((block) => block[2]).map(([, , name, content]) => [name, content]));
  return blocks
    .map(([, language, name, code], i) => ({ language, name, code, files, folder: `${page}/${i + 1}` }))
    .filter(({ name }) => !name);
}

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, path.endsWith('.gz') ? gzipSync(content) : content);
}

/** Installs the package, its command and the development dependencies in `project`, and gives each sample its folder. */
function install(project, samples) {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/pyjson'), 'junction');
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !name.startsWith('.')))
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  writeFileSync(join(project, 'pyjson'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"`, { mode: 0o755 });

  for (const { language, code, files, folder } of samples) {
    mkdirSync(join(project, folder), { recursive: true });
    for (const [name, content] of Object.entries(files)) write(join(project, folder, name), content);
    if (language in EXTENSIONS) write(join(project, folder, `sample.${EXTENSIONS[language]}`), code);
  }
}

/** A program that runs each compiled sample in its folder, and ends what it printed, or threw, with a NUL. */
const runAll = (project, folders) => `
for (const folder of ${JSON.stringify(folders)}) {
  process.chdir(${JSON.stringify(project)} + '/' + folder);
  await import('./' + folder + '/sample.mjs').catch(console.log);
  process.stdout.write('\\0');
}`;

const outputIn = (code) => [...code.matchAll(/(?:\/\/|#) → (.*)/g)].map((match) => `${match[1]}\n`).join('');

function expectOutput(actual, code) {
  expect(outputIn(code), 'the sample shows no output').not.toBe('');
  expect(actual).toBe(outputIn(code));
}

const RUN_PYTHON = `
import contextlib, io
def run(case):
    for name, content in case[1].items():
        with open(name, 'w') as file: file.write(content)
    with contextlib.redirect_stdout(io.StringIO()) as out: exec(case[0], {})
    return out.getvalue()`;

/** Declares a test for each sample. */
export function testSamples(samples) {
  const project = scratchFolders()();
  const env = { PATH: project + delimiter + process.env.PATH };
  const modules = samples.filter(({ language }) => language in EXTENSIONS);
  const folders = modules.map(({ folder }) => folder);
  const shell = (folder, ...words) => run('sh', words, { cwd: join(project, folder), env });
  const results = {};

  // The samples share one run of the compiler and one of Node, since starting those costs more than any sample.
  beforeAll(() => {
    install(project, samples);
    const typed = modules.filter(({ language }) => language === 'ts');
    write(join(project, 'all.mts'), typed.map(({ folder }) => `import './${folder}/sample.mjs';`).join(''));
    results.typeErrors = typeCheck(project, 'all.mts', { types: ['node'], skipLibCheck: true, noEmit: false });
    write(join(project, 'run-all.mjs'), runAll(project, folders));
    Object.assign(results, run(process.execPath, ['run-all.mjs'], { cwd: project, env }));
  });

  const checkModule = ({ code, folder }) => expectOutput(results.stdout.split('\0')[folders.indexOf(folder)], code);
  const checks = {
    ts: checkModule,
    js: checkModule,
    python: ({ code, files }) => expectOutput(python(RUN_PYTHON, [[code, files]])[0], code),
    console({ code, folder }) {
      const commands = [...code.matchAll(/^\$ (\S.*)\n((?:(?!\$ \S).*\n)*)/gm)];
      expect(commands.map(([whole]) => whole).join('')).toBe(code);
      for (const [, line, output] of commands) expect(shell(folder, '-c', `exec 2>&1; ${line}`).stdout).toBe(output);
    },
    sh({ code, folder }) {
      const { status, stdout, stderr } = shell(folder, '-ec', code);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      if (outputIn(code)) expectOutput(stdout, code);
    },
  };

  test('the samples are strict TypeScript', () => expect(results.typeErrors).toBe(''));
  test('the samples end without a warning', () => {
    expect(results.stderr).toBe('');
    expect(results.status).toBe(0);
  });
  for (const sample of samples) test(`${sample.folder}, ${sample.language}`, () => checks[sample.language](sample));
}

/** Whether a sample installs something, which the tests of the docs never do. */
export const installs = ({ language, code }) => language === 'sh' && /\b(npm|npx|pip|uv) /.test(code);
