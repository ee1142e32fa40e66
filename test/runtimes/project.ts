// What the tests of this folder share: a user's project, a server for the table's large document, and the verdict.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, onTestFinished } from 'vitest';
import { ROOT } from '../support/data.js';

const HERE = join(ROOT, 'test/runtimes');
export const installed = (path) => join(HERE, 'node_modules', path);

const QUIET = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
  // Vitest sets it, and the bundlers would obey.
  NODE_ENV: undefined,
};

/**
 * Makes a project that has the package, the table, and `files`, so that each tool finds the package and its conditional
 * imports in its own way. It lies in this folder, and so finds the tools too.
 */
export function createProject(files = {}) {
  const cwd = mkdtempSync(join(HERE, '.project-'));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  for (const name of ['dist', 'package.json'])
    cpSync(join(ROOT, name), join(cwd, 'node_modules/pyjson', name), { recursive: true });
  for (const name of ['table.js', 'on-server.js', 'in-browser.js']) cpSync(join(HERE, name), join(cwd, name));
  for (const [name, content] of Object.entries({ 'package.json': '{"type": "module"}', ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const options = { cwd, env: { ...process.env, ...QUIET } };

  /** Starts a server for one test, and returns its origin once its output has the port, which `port` captures. */
  function serve(program, words, port) {
    const child = spawn(program, words, options);
    onTestFinished(() => void child.kill('SIGKILL'));
    return new Promise((resolve, reject) => {
      let output = '';
      const read = (chunk) => {
        output += chunk;
        if (port.test(output)) resolve(`http://127.0.0.1:${port.exec(output)[1]}`);
      };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
      child.on('error', reject).on('close', () => reject(new Error(output)));
    });
  }
  return { cwd, serve, run: (program, ...words) => promisify(execFile)(program, words, options) };
}

/** How each kernel starts in a bundle. */
export const WASM_IN_BASE64 = 'AGFzbQ';

/** Content security policies, by what they do to WebAssembly. Neither allows `eval`. */
export const POLICIES = {
  forbids: "default-src 'self'",
  allows: "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
};

/** Serves `/large.json` and `pages`, in chunks that cut characters. A page may name its policy. Returns the origin. */
export async function servePages(cwd, pages = {}) {
  const large = ['application/json', (await import(join(cwd, 'table.js'))).LARGE];
  const server = createServer(async (request, response) => {
    const [type, content, policy = POLICIES.forbids] =
      request.url === '/large.json' ? large : (pages[request.url] ?? ['text/plain', '']);
    response.writeHead(200, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': policy,
    });
    const bytes = Buffer.from(content);
    for (let at = 0; at < bytes.length; at += 9973)
      await promisify(response.write).call(response, bytes.subarray(at, at + 9973));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterAll(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export function expectAllPass(results) {
  expect(results.length).toBeGreaterThan(20);
  expect(results.filter(({ expected, actual }) => actual !== expected)).toEqual([]);
}
