import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { publicEntries } from '../../scripts/entries.js';
import { run, typeCheck } from '../support/command.js';
import { ROOT, scratchFolders } from '../support/data.js';
import { expectSameText } from '../support/same-text.js';

const SPECIFIERS = publicEntries.map((name) => `pyjson/${name}`.replace('/index', ''));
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
  expect(sh(`npx --no-install attw '${tarball}'`, ROOT)).toContain('No problems found');
});

test('only the entry points have declarations, and one file that they share', () => {
  const files = sh(`tar -tzf '${tarball}'`, ROOT).match(/(?<=^package\/dist\/).*\.d\.c?ts$/gm);
  const expected = publicEntries.flatMap((name) => [`${name}.d.ts`, `${name}.d.cts`, `node/${name}.d.ts`]);
  expect(files.sort()).toEqual([...expected, 'chunks/types.d.cts'].sort());
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (_, source) => {
  const cwd = folder();
  let log = '';
  beforeAll(() => {
    writeFileSync(join(cwd, 'package.json'), '{"private": true}');
    log = sh(`npm install '${source()}' 2>&1`, cwd);
  });

  test('npm has no install script to warn of', () => {
    const { scripts } = JSON.parse(readFileSync(join(cwd, 'node_modules/pyjson/package.json')));
    expect(Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name))).toEqual([]);
    expect(log).not.toMatch(/warn.*scripts/);
  });

  test('the Python module is there, with what pip needs, and can be imported', () => {
    expect(readdirSync(join(cwd, 'node_modules/pyjson/python'))).toEqual(['pyjson_coder.py', 'pyproject.toml']);
    const program = 'import pyjson_coder; print(pyjson_coder.dumps({1}))';
    expect(sh(`PYTHONPATH=node_modules/pyjson/python python3 -B -c '${program}'`, cwd)).toBe('{"__Set__": [1]}\n');
  });

  test('the command', () => {
    writeFileSync(join(cwd, 'schema.json'), '{"type": "array"}');
    expect(sh("echo '(1.0,)' | npx --no-install pyjson --from python --schema schema.json --compact", cwd)).toBe(
      '[1.0]\n',
    );
  });

  test.each(['query', 'jq'])('%s on a file that is large enough to start threads', (verb) => {
    const lines = Array.from({ length: 400_000 }, (_, id) => `{"id": ${id}, "text": "${'x'.repeat(100)}"}\n`);
    writeFileSync(join(cwd, 'large.jsonl'), lines.join(''));
    // A worker that cannot start must not go unnoticed, although the main thread would do its work.
    // The main thread is held back meanwhile, or it might finish first.
    const spy = `const threads = require('node:worker_threads');
      let started;
      threads.Worker = class extends threads.Worker {
        constructor(...values) {
          super(...values);
          started = new Promise((resolve) => this.once('message', resolve).on('error', console.error).on('exit', resolve));
          this.once('message', () => console.error('a worker answered'));
        }
      };
      const immediate = setImmediate;
      globalThis.setImmediate = (...values) => started ? started.then(() => immediate(...values)) : immediate(...values);`;
    writeFileSync(join(cwd, 'spy.cjs'), spy);
    const query = `node -r ./spy.cjs node_modules/.bin/pyjson ${verb} .id large.jsonl -o ids.txt 2>&1`;
    expect(sh(query, cwd)).toMatch(/^(a worker answered\n)+$/);
    expectSameText(readFileSync(join(cwd, 'ids.txt'), 'utf8'), lines.map((_, id) => `${id}\n`).join(''));
  });

  test.each([
    ['user.mjs', '', (name) => `await import('${name}')`],
    ['user.cjs', '', (name) => `require('${name}')`],
    ['user.cjs', '--no-experimental-require-module', (name) => `require('${name}')`],
  ])('%s %s', (file, flag, get) => {
    const program = `const json = ${get('pyjson')};
      const { coder } = ${get('pyjson/coder')};
      const { literalEval } = ${get('pyjson/python')};
      const { jsonSchema } = ${get('pyjson/schema')};
      json.dumpSync(literalEval('2.0', { exact: true }), 'out.json');
      console.log(coder.dumps(json.loadSync('out.json', { exact: true, schema: jsonSchema({ type: 'integer' }) })));`;
    writeFileSync(join(cwd, file), program);
    expect(sh(`node ${flag} ${file}`, cwd)).toBe('{"__Float__": "2.0"}\n');
  });

  test('import and require give the same objects, in Node and in a bundle', () => {
    const pairs = SPECIFIERS.map((name) => `[await import('${name}'), require('${name}')]`);
    const program = `(async () => {
      const isSame = ([imported, required]) => Object.keys(imported).every((name) => imported[name] === required[name]);
      console.log([${pairs}].every(isSame));
    })()`;
    writeFileSync(join(cwd, 'both.cjs'), program);
    buildSync({ absWorkingDir: cwd, entryPoints: ['both.cjs'], outfile: 'bundle.cjs', bundle: true });
    expect(sh('node both.cjs && node bundle.cjs', cwd)).toBe('true\ntrue\n');
  });
});

describe('in a CommonJS project with Jest and TypeScript 5', () => {
  const cwd = folder();
  beforeAll(() => {
    const project = join(ROOT, 'test/package/project');
    for (const name of ['package.json', 'package-lock.json']) cpSync(join(project, name), join(cwd, name));
    sh(`npm install --ignore-scripts '${tarball}'`, cwd);
    for (const format of ['cjs', 'esm']) {
      const entryPoints = [join(project, 'table.spec.js'), join(ROOT, 'test/runtimes/table.js')];
      buildSync({ entryPoints, entryNames: '[name]', outdir: join(cwd, format), format });
    }
    writeFileSync(join(cwd, 'esm/package.json'), '{"type": "module"}');
    const program = `test.each(${JSON.stringify(SPECIFIERS)})('%s', (name) => {
      expect(Object.keys(require(name))).not.toEqual([]);
    });`;
    writeFileSync(join(cwd, 'cjs/entries.spec.js'), program);
  });

  test.each(['node', 'jsdom'])('Jest in its %s environment', (environment) => {
    const jest = `node_modules/jest/bin/jest.js --runInBand --testTimeout=600000 --env=${environment}`;
    expect(sh(`node ${jest} --roots cjs 2>&1`, cwd)).toContain('Test Suites: 2 passed');
    expect(sh(`node --experimental-vm-modules ${jest} --roots esm 2>&1`, cwd)).toContain('Test Suites: 1 passed');
  });

  const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
  const IN_BOTH_VERSIONS = [
    ['user.cts', { module: 'node16' }],
    ['user.mts', { module: 'node16' }],
    ['user.cts', { module: 'nodenext' }],
    ['user.mts', { module: 'nodenext' }],
    ['user.ts', BUNDLER],
  ];

  test.each([
    [5, 'user.ts', { module: 'commonjs' }],
    ...[5, 7].flatMap((version) => IN_BOTH_VERSIONS.map((row) => [version, ...row])),
  ])('TypeScript %i, in %s, with %j', (version, file, options) => {
    cpSync(join(ROOT, 'test/types/api.ts'), join(cwd, file));
    expect(typeCheck(cwd, file, { ...options, lib: ['es2022', 'dom'] }, version === 5 ? cwd : ROOT)).toBe('');
  });

  test('TypeScript 5 with no options at all', () => {
    const imports = SPECIFIERS.map((name, i) => `export * as entry${i} from '${name}';`);
    writeFileSync(join(cwd, 'plain.ts'), imports.join('\n'));
    expect(typeCheck(cwd, 'plain.ts', { target: undefined, module: undefined }, cwd)).toBe('');
  });

  test('a class is one type, whether it is imported or required', () => {
    writeFileSync(join(cwd, 'required.cts'), "export { coder } from 'pyjson/coder';");
    const program = `import type { Coder } from 'pyjson/coder';
      import { coder } from './required.cjs';
      coder satisfies Coder;`;
    writeFileSync(join(cwd, 'imported.mts'), program);
    expect(typeCheck(cwd, 'imported.mts', { module: 'node16' }, cwd)).toBe('');
  });
});
