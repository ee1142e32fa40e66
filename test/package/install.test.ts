import { copyFileSync, cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { run, typeCheck } from '../support/command.js';
import { ROOT, scratchFolders } from '../support/data.js';

const folder = scratchFolders();
/** Without what `npm run` adds, which would point a nested npm at this checkout. */
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_/.test(name))
    .map((name) => [name, undefined]),
);

function sh(line, cwd) {
  const { status, stdout, stderr } = run('sh', ['-c', line], { cwd, env });
  expect(status, `${line}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

const repository = folder();
const clone = folder();
let tarball = '';

beforeAll(() => {
  // The working tree, so that what is not committed yet is tested too.
  for (const file of sh('git ls-files --cached --others --exclude-standard', ROOT).trim().split('\n')) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  sh(
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    repository,
  );
  sh(`git clone -q '${repository}' .`, clone);
  expect(sh('npm ci && node dist/cli/main.cjs examples/sample.json', clone)).toContain(
    '    "id": 9007199254740993,\n    "ratio": 1.0,',
  );
  sh('npm pack', clone);
  tarball = join(
    clone,
    readdirSync(clone).find((name) => name.endsWith('.tgz')),
  );
});

test('publint and arethetypeswrong find nothing', () => {
  expect(sh(`npx --no-install publint --strict '${tarball}'`, ROOT)).toContain('All good');
  // The package is ESM, which `require` loads on every Node that it supports.
  sh(`npx --no-install attw --profile esm-only '${tarball}'`, ROOT);
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (_, source) => {
  const cwd = folder();
  beforeAll(() => {
    writeFileSync(join(cwd, 'package.json'), '{"private": true}');
    sh(`npm install '${source()}'`, cwd);
  });

  test('the command', () => {
    writeFileSync(join(cwd, 'schema.json'), '{"type": "array"}');
    expect(sh("echo '(1.0,)' | npx --no-install pyjson --from python --schema schema.json --compact", cwd)).toBe(
      '[1.0]\n',
    );
  });

  test.each([
    ['user.mjs', (name) => `await import('${name}')`],
    ['user.cjs', (name) => `require('${name}')`],
  ])('%s', (file, get) => {
    const program = `const json = ${get('pyjson')};
      const { coder } = ${get('pyjson/coder')};
      const { literalEval } = ${get('pyjson/python')};
      const { jsonSchema } = ${get('pyjson/schema')};
      json.dumpSync(literalEval('2.0', { exact: true }), 'out.json');
      console.log(coder.dumps(json.loadSync('out.json', { exact: true, schema: jsonSchema({ type: 'integer' }) })));`;
    writeFileSync(join(cwd, file), program);
    expect(sh(`node ${file}`, cwd)).toBe('{"__Float__": "2.0"}\n');
  });

  test.each([
    ['user.mts', { module: 'nodenext' }],
    ['user.cts', { module: 'nodenext' }],
    ['user.ts', { module: 'esnext', moduleResolution: 'bundler' }],
  ])('the types in %s, with %j', (file, options) => {
    copyFileSync(join(ROOT, 'test/types/api.ts'), join(cwd, file));
    expect(typeCheck(cwd, file, { ...options, lib: ['es2022', 'dom'] })).toBe('');
  });
});
