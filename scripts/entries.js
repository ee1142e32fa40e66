// The entry points and the conditional imports of package.json, as files of src/.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const { exports, imports } = JSON.parse(readFileSync(new URL('package.json', root)));
const entryOf = (target) => target.replace(/^\.\/dist\/|\.js$/g, '');

/** What a user can import, such as `coder/index`. */
export const publicEntries = Object.values(exports).flatMap((targets) =>
  targets.default ? entryOf(targets.default) : [],
);

/** Every target of a conditional import. */
export const conditionalEntries = Object.values(imports).flatMap((targets) => Object.values(targets).map(entryOf));

/** What each import is on Node. */
export const nodeAliases = Object.fromEntries(
  Object.entries(imports).map(([name, { node }]) => [name, fileURLToPath(new URL(`src/${entryOf(node)}.ts`, root))]),
);
