// The schema engine is bundled, because it is published only as ES modules, which `require` cannot load everywhere, and in
// hundreds of files. Its licence must go wherever its code does.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  // Minifiers keep a comment that starts this way.
  return `/*! Contains ${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n*/\n`;
}

/** A Rolldown plugin that ends each file with the licences of the packages in it. */
export const licenceNotices = () => ({
  name: 'licence-notices',
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      const folders = new Set(file.moduleIds?.flatMap((id) => PACKAGE_FOLDER.exec(id) ?? []));
      for (const folder of folders) file.code += `\n${notice(folder)}`;
    }
  },
});
