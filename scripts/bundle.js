import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OPTIONS = { absWorkingDir: ROOT, bundle: true, minify: true, format: 'esm', write: false, metafile: true };

const gzippedSize = (text) => gzipSync(text, { level: 9 }).length;

/** Bundles a user's module against the built package, as their bundler would. */
export function bundle(contents, platform = 'browser') {
  const { outputFiles, metafile } = buildSync({ stdin: { contents, resolveDir: ROOT }, ...OPTIONS, platform });
  const [{ inputs, imports }] = Object.values(metafile.outputs);
  const [{ text }] = outputFiles;
  return {
    text,
    gzipped: gzippedSize(text),
    modules: [...Object.keys(inputs), ...imports.map(({ path }) => path)],
  };
}

/**
 * `bundle` for a browser, with a file for each dynamic import. Returns each file's text by its path, and the gzipped
 * sizes of what a page needs `first`, and of what it may fetch `later`. The page's script is `/stdin.js`.
 */
export function splitBundle(contents, options = {}) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    ...{ ...OPTIONS, splitting: true, outdir: 'out', ...options },
  });
  const files = Object.fromEntries(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
  const sizeFrom = (follows) => {
    const reached = new Set(['out/stdin.js']);
    for (const name of reached)
      for (const { path } of metafile.outputs[name].imports.filter(follows)) reached.add(path);
    return [...reached].reduce((sum, name) => sum + gzippedSize(files[`/${basename(name)}`]), 0);
  };
  const first = sizeFrom(({ kind }) => kind !== 'dynamic-import');
  return { files, first, later: sizeFrom(() => true) - first };
}
