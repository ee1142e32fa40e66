import { defineConfig } from 'vitest/config';
import { nodeAliases } from './scripts/entries.js';

const project = (name, include, exclude = []) => ({ extends: true, test: { name, include: [include], exclude } });

export default defineConfig({
  resolve: { alias: nodeAliases },
  test: {
    env: { PYJSON_FULL: String(process.env.npm_lifecycle_event === 'test:full' || process.env.PYJSON_FULL === 'true') },
    testTimeout: 600_000,
    hookTimeout: 600_000,
    projects: [
      project('unit', 'test/**/*.test.ts', ['**/*.slow.test.ts', 'test/package/**', 'test/runtimes/**']),
      project('slow', 'test/**/*.slow.test.ts', ['test/runtimes/**']),
      project('package', 'test/package/*.test.ts'),
      project('runtimes', 'test/runtimes/*.test.ts'),
    ],
  },
});
