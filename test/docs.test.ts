import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { BIN, run, typeCheck } from './support/command.js';
import { ROOT, scratchFolders } from './support/data.js';
import { python } from './support/python.js';

const folder = scratchFolders();
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** These install things. `test/package` runs them, apart from the last, which .ci/run does. */
const RUN_ELSEWHERE = [
  'npm install git+file:///path/to/pyjson',
  'npm install /path/to/pyjson-0.1.0.tgz',
  'npm ci && node dist/cli/main.cjs examples/sample.json',
  'npm ci && npm test',
];

function project(files) {
  const cwd = folder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/pyjson'), 'junction');
  for (const name of ['zod', 'bson', 'ini', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
  writeFileSync(join(cwd, 'pyjson'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"`, { mode: 0o755 });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

function printed(code) {
  const lines = [...code.matchAll(/(?:\/\/|#) → (.*)/g)].map((match) => `${match[1]}\n`);
  expect(lines).not.toEqual([]);
  return lines.join('');
}

const RUNNERS = {
  js(code, files) {
    const { stdout, stderr } = run(process.execPath, ['sample.mjs'], {
      cwd: project({ ...files, 'sample.mjs': code }),
    });
    expect({ stdout, stderr }).toEqual({ stdout: printed(code), stderr: '' });
  },
  ts(code, files) {
    expect(typeCheck(project({ 'sample.mts': code }), 'sample.mts', { types: ['node'], skipLibCheck: true })).toBe('');
    const comments = code.match(/\/\/ → .*/g).join('\n');
    RUNNERS.js(`${transformSync(code, { loader: 'ts' }).code}\n${comments}`, files);
  },
  console(code) {
    const cwd = project({});
    for (const [, line, output] of code.matchAll(/^\$ (\S.*)\n((?:(?!\$ \S).*\n)*)/gm)) {
      expect(run('sh', ['-c', `${line} 2>&1`], { cwd, env: { PATH: cwd + delimiter + process.env.PATH } }).stdout).toBe(
        output,
      );
    }
  },
  python(code, files) {
    const source = `
import contextlib, io
def run(case):
    for name, content in case[1].items():
        with open(name, 'w') as file: file.write(content)
    with contextlib.redirect_stdout(io.StringIO()) as out: exec(case[0], {})
    return out.getvalue()`;
    expect(python(source, [[code, files]])).toEqual([printed(code)]);
  },
  sh(code) {
    for (const line of code.trim().split('\n')) expect(RUN_ELSEWHERE).toContain(line);
  },
};

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  const blocks = [...read(page).matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)];
  const files = Object.fromEntries(blocks.filter((block) => block[2]).map(([, , name, content]) => [name, content]));
  blocks.forEach(([, language, name, code], i) => {
    if (!name) test(`sample ${i + 1}, ${language}`, () => RUNNERS[language](code, files));
  });

  test('links lead somewhere', () => {
    const broken = [
      ...read(page)
        .replace(/^```.*?^```/gms, '')
        .matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g),
    ].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
