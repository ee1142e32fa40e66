import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withPythonCoder } from '../support/interpreters.js';
import { coderSuite } from './coder-suite.js';

coderSuite(withPythonCoder);

test('the module has the version of the npm package', () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(withPythonCoder('import pyjson_coder\nrun = lambda _: pyjson_coder.__version__', [null])).toEqual([version]);
});
