// Runs Python code that may import pyjson_coder, in Pyodide or in an installed CPython.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { run } from './command.js';
import { describeIf, ROOT } from './data.js';
import { python } from './python.js';

export const PYTHON_ENV = {
  PYTHONPATH: ['python', 'python/tests'].map((folder) => join(ROOT, folder)).join(delimiter),
  PYTHONDONTWRITEBYTECODE: '1',
};

const readPython = (file) => JSON.stringify(readFileSync(join(ROOT, 'python', file), 'utf8'));

/** Pyodide cannot see the files of this machine, so the modules are made from their text, once. */
const MODULES = `
import sys, types
for name, text in ('pyjson_coder', ${readPython('pyjson_coder.py')}), ('test_pyjson_coder', ${readPython('tests/test_pyjson_coder.py')}):
    if name not in sys.modules:
        sys.modules[name] = types.ModuleType(name)
        exec(compile(text, name, 'exec'), vars(sys.modules[name]))
`;

/** `python`, in which the modules of python/ can be imported. */
export const withPythonCoder = (source, cases) => python(MODULES + source, cases);

/** Declares tests for a CPython on the PATH that has some modules. `declare` gets the like of `withPythonCoder`. */
export function describeWithPython(command, modules, declare) {
  const name = [command, ...modules].join(' with ');
  const isThere = run(command, ['-c', `import ${['sys', ...modules].join()}`]).status === 0;
  describeIf(isThere, `${name} is not on the PATH`, name, () =>
    declare((source, cases) => {
      const program = `import json, sys\n${source}\njson.dump([run(case) for case in json.load(sys.stdin)], sys.stdout)`;
      const { stdout, stderr } = run(command, ['-c', program], { input: JSON.stringify(cases), env: PYTHON_ENV });
      expect(stderr).toBe('');
      return JSON.parse(stdout);
    }),
  );
}
