// Compiles and runs the samples of the README and docs/, and follows their links.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, run, typeCheck } from './support/command.js';
import { ROOT, scratchFolders } from './support/data.js';
import { python } from './support/python.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(/^```.*?^```/gms, '');

/** These install things. `test/package` runs them, apart from the last, which .ci/run does. */
const RUN_ELSEWHERE = [
  'npm install git+file:///path/to/pyjson',
  'npm install /path/to/pyjson-0.1.0.tgz',
  'npm ci && node dist/cli/main.cjs examples/sample.json',
  'npm test',
];

/** Each block that is not marked `file=NAME`, with the files of its page and the name of a folder of its own. */
const SAMPLES = PAGES.flatMap((page) => {
  const blocks = [...read(page).matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)];
  const files = Object.fromEntries(blocks.filter((block) => block[2]).map(([, , name, content]) => [name, content]));
  return blocks
    .map(([, language, name, code], i) => ({ page, language, name, code, files, folder: `${page}/${i + 1}` }))
    .filter(({ name }) => !name);
});

const IN_TYPESCRIPT = SAMPLES.filter(({ language }) => language === 'ts').map(({ folder }) => folder);
const project = scratchFolders()();
const results = {};

/** Runs each compiled sample in its folder, and ends what it printed, or threw, with a NUL. */
const RUN_ALL = `
for (const folder of ${JSON.stringify(IN_TYPESCRIPT)}) {
  process.chdir(${JSON.stringify(project)} + '/' + folder);
  await import('./' + folder + '/sample.mjs').catch(console.log);
  process.stdout.write('\\0');
}`;

// The samples share one run of the compiler and one of Node, since starting those costs more than any sample.
beforeAll(() => {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/pyjson'), 'junction');
  for (const name of ['zod', 'bson', 'ini', 'eventsource-parser', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  writeFileSync(join(project, 'pyjson'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"`, { mode: 0o755 });

  for (const { language, code, files, folder } of SAMPLES) {
    mkdirSync(join(project, folder), { recursive: true });
    for (const [name, content] of Object.entries(files))
      writeFileSync(join(project, folder, name), name.endsWith('.gz') ? gzipSync(content) : content);
    if (language === 'ts') writeFileSync(join(project, folder, 'sample.mts'), code);
  }
  writeFileSync(join(project, 'all.mts'), IN_TYPESCRIPT.map((folder) => `import './${folder}/sample.mjs';`).join(''));
  results.typeErrors = typeCheck(project, 'all.mts', { types: ['node'], skipLibCheck: true, noEmit: false });
  writeFileSync(join(project, 'run-all.mjs'), RUN_ALL);
  Object.assign(results, run(process.execPath, ['run-all.mjs'], { cwd: project }));
});

test('the samples are strict TypeScript', () => expect(results.typeErrors).toBe(''));
test('the samples end without a warning', () => {
  expect(results.stderr).toBe('');
  expect(results.status).toBe(0);
});

function printed(code) {
  const lines = [...code.matchAll(/(?:\/\/|#) → (.*)/g)].map((match) => `${match[1]}\n`);
  expect(lines).not.toEqual([]);
  return lines.join('');
}

/** There is none for `js`: a sample is TypeScript, so that it shows the types too. */
const RUNNERS = {
  ts({ code, folder }) {
    expect(results.stdout.split('\0')[IN_TYPESCRIPT.indexOf(folder)]).toBe(printed(code));
  },
  console({ code, folder }) {
    const options = { cwd: join(project, folder), env: { PATH: project + delimiter + process.env.PATH } };
    const commands = [...code.matchAll(/^\$ (\S.*)\n((?:(?!\$ \S).*\n)*)/gm)];
    expect(commands.map(([whole]) => whole).join('')).toBe(code);
    for (const [, line, output] of commands)
      expect(run('sh', ['-c', `exec 2>&1; ${line}`], options).stdout).toBe(output);
  },
  python({ code, files }) {
    const source = `
import contextlib, io
def run(case):
    for name, content in case[1].items():
        with open(name, 'w') as file: file.write(content)
    with contextlib.redirect_stdout(io.StringIO()) as out: exec(case[0], {})
    return out.getvalue()`;
    expect(python(source, [[code, files]])).toEqual([printed(code)]);
  },
  sh({ code }) {
    for (const line of code.trim().split('\n')) expect(RUN_ELSEWHERE).toContain(line);
  },
};

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  for (const sample of SAMPLES.filter((sample) => sample.page === page))
    test(`${sample.folder}, ${sample.language}`, () => RUNNERS[sample.language](sample));

  test('links lead somewhere', () => {
    const broken = [...proseOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
