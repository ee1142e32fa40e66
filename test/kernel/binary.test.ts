import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { ROOT } from '../support/data.js';

test('the kernel is built from its source', () => {
  expect(run(process.execPath, [join(ROOT, 'scripts/build-kernel.js'), '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});
