// Installs the Python module with pip, in each way that docs/reference/pyjson_coder.md gives, and runs its tests on that copy.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { describeIf, ROOT, scratchFolders } from '../support/data.js';
import { describeWithPython } from '../support/interpreters.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const folder = scratchFolders();

// pip builds in an environment of its own. Python 3.10 comes with a wheel of setuptools for that, so no index is needed.
const FIND_WHEEL =
  'import ensurepip, pathlib; print(next(pathlib.Path(ensurepip.__file__).parent.glob("*/setup*.whl")))';
const setuptools = run('python3.10', ['-c', FIND_WHEEL]).stdout?.trim();
const env = { PIP_NO_INDEX: '1', PIP_FIND_LINKS: setuptools, PIP_NO_CACHE_DIR: '1', PYTHONPATH: undefined };

function call(cwd, program, ...words) {
  const { status, stdout, stderr } = run(program, words, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

/** What test/package finds in the npm package. */
function unpack(cwd) {
  for (const name of ['pyjson_coder.py', 'pyproject.toml'])
    cpSync(join(ROOT, 'python', name), join(cwd, 'node_modules/pyjson/python', name));
  return './node_modules/pyjson/python';
}

/** Each returns the argument of `pip install`. */
const SOURCES = {
  'the npm package': unpack,
  'a git URL'(cwd) {
    const repository = join(cwd, unpack(cwd), '..');
    const commit = 'git -c user.name=test -c user.email=test@example.invalid commit -qm test';
    call(repository, 'sh', '-c', `git init -q && git add . && ${commit}`);
    return `git+${pathToFileURL(repository)}#subdirectory=python`;
  },
  'a wheel'(cwd, python) {
    call(cwd, python, '-m', 'pip', 'wheel', unpack(cwd));
    return readdirSync(cwd).find((name) => name.endsWith('-py3-none-any.whl'));
  },
};

const DESCRIBE = `
import importlib.metadata as metadata, pyjson_coder
print(pyjson_coder.__version__, [(each.name, each.version, each.requires) for each in metadata.distributions()])`;

describeIf(setuptools, 'python3.10 with its wheel of setuptools is not on the PATH', 'pip', () =>
  describe.each(['python3.10', 'python3.15'])('into a clean environment', (python) =>
    describeWithPython(python, ['pip', 'venv'], () =>
      test.each(Object.keys(SOURCES))('from %s', (source) => {
        const cwd = folder();
        const clean = join(cwd, 'venv/bin/python');
        call(cwd, python, '-m', 'venv', '--without-pip', 'venv');
        call(cwd, python, '-m', 'pip', '--python', clean, 'install', SOURCES[source](cwd, python));

        expect(call(cwd, clean, '-c', DESCRIBE)).toBe(`${version} [('pyjson-coder', '${version}', None)]\n`);
        cpSync(join(ROOT, 'python/tests'), cwd, { recursive: true });
        expect(call(cwd, clean, '-m', 'unittest', 'test_pyjson_coder')).toMatch(/Ran \d\d tests.*\n\nOK\n$/);
      }),
    ),
  ),
);
