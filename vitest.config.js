import { defineConfig } from 'vitest/config';
import { nodeAliases } from './scripts/entries.js';

const isFull = process.env.npm_lifecycle_event === 'test:full' || process.env.PYJSON_FULL === 'true';

// With extra certificates, each start of Node takes several times as long. Only the package test uses the network.
const offline = { NODE_EXTRA_CA_CERTS: '' };

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  resolve: { alias: nodeAliases },
  test: {
    env: { PYJSON_FULL: String(isFull) },
    maxWorkers: '100%',
    // In the quick run the files share their processes, and so CPython and the code that V8 has compiled.
    isolate: isFull,
    testTimeout: 600_000,
    hookTimeout: 600_000,
    projects: [
      project('unit', {
        include: ['test/**/*.test.ts'],
        exclude: ['**/*.slow.test.ts', 'test/package/**', 'test/runtimes/**'],
        env: offline,
      }),
      project('slow', { include: ['test/**/*.slow.test.ts'], exclude: ['test/runtimes/**'], env: offline }),
      project('package', { include: ['test/package/*.test.ts'] }),
      project('runtimes', { include: ['test/runtimes/*.test.ts'] }),
    ],
  },
});
