import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { ROOT } from '../support/data.js';

test('the kernel is built from its source', () => {
  // The compiler is itself WebAssembly, and optimising that would double the time.
  expect(run(process.execPath, ['--liftoff-only', join(ROOT, 'scripts/build-kernel.js'), '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});
