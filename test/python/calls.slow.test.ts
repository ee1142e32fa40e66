import { test } from 'vitest';
import { describeWithPython } from '../support/interpreters.js';
import { expectReprs, NUMPY, OTHER_TIME_ZONES, STANDARD_LIBRARY, TIME_ZONES } from './reprs.js';

for (const command of ['python3.10', 'python3.15']) {
  describeWithPython(command, [], (python) => {
    test('the standard library', () => expectReprs(python, STANDARD_LIBRARY, 300));
    test('named time zones', () => expectReprs(python, TIME_ZONES, 300));
  });
}

// These have NumPy 1 and NumPy 2.
for (const command of ['python3.10', 'python3.14'])
  describeWithPython(command, ['numpy'], (python) => test('NumPy', () => expectReprs(python, NUMPY, 20)));

describeWithPython('python3.14', ['pytz', 'dateutil'], (python) =>
  test('their time zones', () => expectReprs(python, OTHER_TIME_ZONES, 30)),
);
