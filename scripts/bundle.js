import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** Bundles a user's module against the built package, as their bundler would. */
export function bundle(contents, platform = 'browser') {
  const resolveDir = fileURLToPath(new URL('..', import.meta.url));
  const options = { bundle: true, minify: true, format: 'esm', write: false, metafile: true, platform };
  const { outputFiles, metafile } = buildSync({ stdin: { contents, resolveDir }, ...options });
  const [{ inputs, imports }] = Object.values(metafile.outputs);
  const [{ text }] = outputFiles;
  return {
    text,
    gzipped: gzipSync(text, { level: 9 }).length,
    modules: [...Object.keys(inputs), ...imports.map(({ path }) => path)],
  };
}
