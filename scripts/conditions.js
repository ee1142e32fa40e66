// The conditional imports of package.json, as files of src/.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const { imports } = JSON.parse(readFileSync(new URL('package.json', root)));
const entryOf = (target) => target.replace(/^\.\/dist\/|\.js$/g, '');

/** Every target, as an entry of the build. */
export const conditionalEntries = Object.values(imports).flatMap((targets) => Object.values(targets).map(entryOf));

/** What each import is on Node. */
export const nodeAliases = Object.fromEntries(
  Object.entries(imports).map(([name, { node }]) => [name, fileURLToPath(new URL(`src/${entryOf(node)}.ts`, root))]),
);
