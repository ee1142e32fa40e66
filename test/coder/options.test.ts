import { expect, test } from 'vitest';
import { coder } from '../../src/coder/index.js';

test('default runs once for each value', () => {
  let calls = 0;
  expect(coder.dumps([new Date(0), Symbol()], { default: () => ++calls })).toMatch(/, 1]$/);
  expect(calls).toBe(1);
});

test('a long chain of shared values can be read, whichever end sortKeys puts first', () => {
  const links = [{}];
  for (let i = 1; i < 5000; i++) links.push({ previous: links[i - 1] });
  for (const [last, all] of ['za', 'az']) {
    const back = coder.loads(coder.dumps({ [last]: links[4999], [all]: links }, { sortKeys: true }));
    expect(back[all].indexOf(back[last])).toBe(4999);
    expect(back[all].indexOf(back[last].previous)).toBe(4998);
  }
});
