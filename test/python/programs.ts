// Runs the `file=NAME` blocks of a page of the docs, as they stand there.
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished } from 'vitest';
import { ENV, run, typeCheck } from '../support/command.js';
import { ROOT, scratchFolders } from '../support/data.js';
import { PYTHON_ENV } from '../support/interpreters.js';

export function programsOf(page, variables = {}) {
  const blocks = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/^```\w+ file=(\S+)\n(.*?)^```$/gms);
  const files = Object.fromEntries([...blocks].map((match) => match.slice(1)));
  const cwd = scratchFolders()();
  const options = { cwd, env: { ...ENV, ...PYTHON_ENV, no_proxy: '127.0.0.1', ...variables } };
  const compiled = (name) => name.replace(/\.mts$/, '.mjs');

  beforeAll(() => {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/pyjson'), 'junction');
    for (const name of ['@types', 'express'])
      symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const modules = Object.keys(files).filter((name) => name.endsWith('.mts'));
    writeFileSync(join(cwd, 'all.mts'), modules.map((name) => `import './${compiled(name)}';`).join(''));
    expect(typeCheck(cwd, 'all.mts', { types: ['node'], skipLibCheck: true, noEmit: false })).toBe('');
  });

  /** Runs a file, which must print what its `→` comments say. */
  function expectPrinted(name, words = [], python = 'python3') {
    const { stdout, stderr } = run(
      name.endsWith('.py') ? python : process.execPath,
      [compiled(name), ...words],
      options,
    );
    expect(stderr).toBe('');
    expect(stdout.split('\n')).toEqual([...files[name].match(/(?<= → ).*/g), '']);
  }

  /** Starts a server for the length of the test, and waits for it to print its URL. */
  function start(program, ...words) {
    const server = spawn(program, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    onTestFinished(() => server.kill());
    return new Promise((resolve, reject) => {
      let output = '';
      for (const stream of [server.stdout, server.stderr])
        stream.on('data', (chunk) => {
          output += chunk;
          const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output);
          if (url) resolve(url[0]);
        });
      server.on('error', reject).on('close', () => reject(new Error(output)));
    });
  }

  return { cwd, expectPrinted, start };
}
