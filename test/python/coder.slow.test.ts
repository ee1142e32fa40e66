import { describe, expect, test } from 'vitest';
import { coder } from '../../src/coder/index.js';
import { describeWithPython } from '../support/interpreters.js';
import { coderSuite, expectUnitTestsToPass, onBothPaths } from './coder-suite.js';

// The oldest that is supported. In the full run, coder.test.ts has the newest.
describeWithPython('python3.10', [], coderSuite);

// CI gives the first old releases of these libraries, and the second current ones.
describe.each(['python3.10', 'python3.13'])('libraries', (command) =>
  describeWithPython(command, ['numpy', 'pandas', 'pydantic'], (python) =>
    onBothPaths(python, (python) => test('the unit tests', () => expectUnitTestsToPass(python, 'test_libraries'))),
  ),
);

// Pyodide has no time zones.
describeWithPython('python3.14', ['pytz'], (python) => {
  test.each([
    ['Africa/Monrovia', 1971],
    ['Europe/Paris', 1900],
    ['America/New_York', 1850],
  ])('a datetime in %s in %i, whose offset has seconds, comes back from JavaScript', (zone, year) => {
    const source = `
import datetime, zoneinfo, pyjson_coder
at = datetime.datetime(${year}, 6, 1, 12, tzinfo=zoneinfo.ZoneInfo('${zone}'))
run = lambda text: [repr(pyjson_coder.loads(text)), repr(at)] if text else pyjson_coder.dumps(at, exact=True)`;
    const [[back, original]] = python(source, [coder.dumps(coder.loads(python(source, [null])[0]))]);
    expect(back).toBe(original);
  });

  test('assume_timezone uses the offset of the day, with zoneinfo and with pytz', () => {
    const source = `
import datetime, zoneinfo, pytz, pyjson_coder
def run(fold):
    at = datetime.datetime(2026, 10, 25, 2, 30, fold=fold)
    return [pyjson_coder.dumps(at, assume_timezone=zone('Europe/Paris')) for zone in (zoneinfo.ZoneInfo, pytz.timezone)]`;
    expect(python(source, [0, 1]).map((texts) => texts.map((text) => coder.loads(text).getUTCHours()))).toEqual([
      [0, 0],
      [1, 1],
    ]);
  });
});
