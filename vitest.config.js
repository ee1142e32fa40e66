import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));
const project = (name, include, exclude = []) => ({ extends: true, test: { name, include: [include], exclude } });

export default defineConfig({
  resolve: {
    alias: {
      '#codecs': source('decode/codecs-python.ts'),
      '#platform': source('io/platform-node.ts'),
      '#kernel': source('stream/kernel-binary.ts'),
    },
  },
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
