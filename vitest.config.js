import { defineConfig } from 'vitest/config';
import { nodeAliases } from './scripts/conditions.js';

const project = (name, include, exclude = []) => ({ extends: true, test: { name, include: [include], exclude } });

export default defineConfig({
  resolve: { alias: nodeAliases },
  test: {
    testTimeout: 600_000,
    hookTimeout: 600_000,
    projects: [
      project('unit', 'test/**/*.test.ts', ['test/package/**', 'test/runtimes/**']),
      project('package', 'test/package/*.test.ts'),
      project('runtimes', 'test/runtimes/*.test.ts'),
    ],
  },
});
