import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/data.js';
import { python } from '../../support/python.js';

export const DOCS = readFileSync(join(ROOT, 'docs/reference/encodings.md'), 'utf8');

/** Each text codec of CPython, with its aliases. */
export const [CODECS] = python(
  `
import encodings, encodings.aliases, pkgutil
def is_text(name):
    try: return bool('1'.encode(name))
    except (LookupError, UnicodeError): return False
run = lambda _: {
    module.name: [alias for alias, name in encodings.aliases.aliases.items() if name == module.name and is_text(alias)]
    for module in pkgutil.iter_modules(encodings.__path__) if is_text(module.name)}`,
  [0],
);
export const REFUSED = [.../^Refused by name[^:]*:(.*?)\n\n/ms.exec(DOCS)[1].matchAll(/`(\w+)`/g)].map(
  ([, name]) => name,
);
export const READ = Object.keys(CODECS).filter((name) => !REFUSED.includes(name));
