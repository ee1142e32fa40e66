// The table on servers that take a bundle: Cloudflare Workers, Next.js and a Lambda.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { scratchFolders } from '../support/data.js';
import { createProject, expectAllPass, installed, servePages, WASM_IN_BASE64 } from './project.js';

const HANDLER = `
  import { runTable, SCHEMA_ROW } from 'TABLE';
  const handle = async (request) => Response.json(await runTable(new URL(request.url).searchParams.get('url'), [SCHEMA_ROW]));`;
const route = (runtime) =>
  `${HANDLER.replace('TABLE', '../../table.js')} export const runtime = '${runtime}'; export const GET = handle;`;

// The worker may reach this machine alone.
const workerdConfig = (flags) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "worker", esModule = embed "out/worker.js")],
        compatibilityDate = "2026-01-01",
        compatibilityFlags = ${JSON.stringify(flags)},
      )),
      (name = "internet", network = (allow = ["127.0.0.1/32"])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

const NEXT_CONFIG = {
  turbopack: { root: installed('..') },
  outputFileTracingRoot: installed('..'),
  // Otherwise it asks the registry for security releases.
  experimental: { agentUpgrade: false },
};

const { cwd, run, serve } = createProject({
  'worker.js': `${HANDLER.replace('TABLE', './table.js')} export default { fetch: handle };`,
  'plain.capnp': workerdConfig([]),
  'node.capnp': workerdConfig(['nodejs_compat']),
  'next.config.js': `export default ${JSON.stringify(NEXT_CONFIG)};`,
  'app/edge/route.js': route('edge'),
  'app/nodejs/route.js': route('nodejs'),
  'app/file/route.js': `
    import { load } from 'pyjson';
    export const GET = async () => Response.json(await load('package.json'));`,
  'lambda.js': `
    import { dump, load } from 'pyjson';
    import { runTable, SCHEMA_ROW } from './table.js';
    const file = ['a compressed file', '1', () => dump([1], 'a.json.gz').then(() => load('a.json.gz'))];
    export const handler = (url) => runTable(url, [file, SCHEMA_ROW]);`,
});
const scratchFolder = scratchFolders();
const large = `${await servePages(cwd)}/large.json`;

const bundle = (entry, outfile, options) =>
  buildSync({ absWorkingDir: cwd, entryPoints: [entry], outfile, bundle: true, minify: true, ...options });

async function expectServerPasses(url) {
  const response = await fetch(`${url}?url=${large}`);
  expect(response.status).toBe(200);
  expectAllPass(await response.json());
}

test.each(['plain', 'node'])('Cloudflare Workers, with %s.capnp', async (config) => {
  // The conditions and the option that Wrangler gives esbuild.
  const { warnings } = bundle('worker.js', 'out/worker.js', {
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    keepNames: true,
  });
  expect(warnings).toEqual([]);
  expect(readFileSync(join(cwd, 'out/worker.js')).includes(WASM_IN_BASE64)).toBe(false);
  const words = ['serve', `${config}.capnp`, '--control-fd=1'];
  await expectServerPasses(await serve(installed('@cloudflare/workerd-linux-64/bin/workerd'), words, /"port":(\d+)\D/));
});

test("Next.js, in its edge runtime and in Node's", async () => {
  const next = installed('next/dist/bin/next');
  const { stdout, stderr } = await run(process.execPath, next, 'build');
  expect(stdout + stderr).not.toContain('pyjson');
  const words = [next, 'start', '--hostname=127.0.0.1', '--port=0'];
  const origin = await serve(process.execPath, words, /127\.0\.0\.1:(\d+)\D/);
  for (const runtime of ['edge', 'nodejs']) await expectServerPasses(`${origin}/${runtime}`);
  expect(await (await fetch(`${origin}/file`)).json()).toEqual({ type: 'module' });
});

test.each([
  ['cjs', 'index.cjs'],
  ['esm', 'index.mjs'],
])('a Lambda handler, bundled as %s, runs with no node_modules', async (format, name) => {
  const folder = scratchFolder();
  expect(bundle('lambda.js', join(folder, name), { platform: 'node', format }).warnings).toEqual([]);
  const invoke = `import(process.argv[1]).then(async ({ handler }) => console.log(JSON.stringify(await handler('${large}'))))`;
  expectAllPass(JSON.parse((await run(process.execPath, '--eval', invoke, join(folder, name))).stdout));
});
