// node scripts/build-codecs.js   writes src/decode/charset/codec-tables.ts, by asking python3.15 what its codecs read
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FILE = fileURLToPath(new URL('../src/decode/charset/codec-tables.ts', import.meta.url));

const PROGRAM = `
import encodings, encodings.aliases, importlib, json, pkgutil

def table(name):
    text = ''.join(bytes([byte]).decode(name, 'replace') for byte in range(256))
    return text[next((byte for byte in range(256) if ord(text[byte]) != byte), 256):]

def describe(name):
    try: module = importlib.import_module('encodings.' + name)
    except ImportError: return None
    is_single = hasattr(module, 'decoding_table') or name in ('ascii', 'latin_1')
    aliases = [alias for alias, target in encodings.aliases.aliases.items() if target == name]
    return {'name': name, 'aliases': aliases, 'table': table(name) if is_single else None}

print(json.dumps([describe(module.name) for module in pkgutil.iter_modules(encodings.__path__)]))`;

/** The codecs without a table that can be read. The others get no aliases, and so are refused. */
const READABLE = /^(utf_(8|16|32).*|big5.*|cp9(32|49|50)|euc_(jp|kr)|gb.*|shift_jis|iso2022_jp)$/;

const python = (program) => JSON.parse(execFileSync('python3.15', ['-I', '-c', program], { encoding: 'utf8' }));

const codecs = python(PROGRAM).filter((codec) => codec && (codec.table !== null || READABLE.test(codec.name)));

/** The characters of Big5 from C6A1 to C7FC, which every vendor fills in its own way. */
const kana = python(`import json; print(json.dumps(b''.join(
    bytes([lead, trail]) for lead in (0xc6, 0xc7) for trail in [*range(0x40, 0x7f), *range(0xa1, 0xff)]
    if 0xc6a1 <= lead * 256 + trail <= 0xc7fc).decode('big5')))`);

const bare = (name) => name.replace(/[^a-z\d]/g, '');
const quote = (text) =>
  JSON.stringify(text).replace(
    /[\p{C}\p{M}\p{Z}\p{Script=Arabic}\p{Script=Hebrew}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
const aliasesOf = ({ name, aliases }) => [...new Set(aliases.map(bare))].filter((alias) => alias !== bare(name));

writeFileSync(
  FILE,
  `// Made by scripts/build-codecs.js, from what the codecs of CPython 3.15 read. Do not edit.

/** The other names of each codec, without their punctuation. */
export const aliases = (): Record<string, string> => ({
${codecs.map((codec) => `${codec.name}: '${aliasesOf(codec).join(' ')}',`).join('\n')}
});

/** The characters of the last bytes of each single-byte codec. Those before stand for themselves; U+FFFD is none. */
export const tables = (): Record<string, string> => ({
${codecs.flatMap(({ name, table }) => (table === null ? [] : `${name}: ${quote(table)},`)).join('\n')}
});

/** The characters of Big5 from C6A1 on. */
export const BIG5_KANA = ${quote(kana)};
`,
);
execFileSync('npx', ['biome', 'format', '--write', FILE]);
