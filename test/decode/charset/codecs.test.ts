import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../../../scripts/bundle.js';
import { load, loadLines, loads } from '../../../src/index.js';
import { scratchFolders } from '../../support/data.js';
import { thrown } from '../../support/engines.js';
import { python } from '../../support/python.js';
import { compare, SEQUENCES } from './codec-comparison.js';
import { CODECS, READ, REFUSED } from './codec-names.js';

const folder = scratchFolders();
const encode = (text, encoding) =>
  Buffer.from(python('run = lambda case: case[0].encode(case[1]).hex()', [[text, encoding]])[0], 'hex');

test('the codecs that the docs list are refused, under each of their names', () => {
  for (const encoding of REFUSED.flatMap((name) => [name, ...CODECS[name]])) {
    expect(thrown(() => loads(Uint8Array.of(49), { encoding })).message).toContain(`has: ${encoding}`);
  }
});

test('every other name reads what CPython writes under it', () => {
  const source = `
def run(name):
    # The East Asian codecs differ in some signs, which the slow test counts.
    sample = 'あア中文한Я' if '中'.encode(name, 'ignore') else ''.join(map(chr, range(0xa0, 0x700))) + '€ก'
    data = ('"' + sample + '"').encode(name, 'ignore')
    return [data.hex(), data.decode(name)[1:-1]]`;
  // Node lacks the kana of Hong Kong's Big5.
  const names = READ.filter((name) => name !== 'big5hkscs').flatMap((name) => [name, ...CODECS[name]]);
  const cases = python(source, names);
  const outcome = (encoding, hex) => {
    try {
      return loads(Buffer.from(hex, 'hex'), { encoding, strict: false });
    } catch (error) {
      return error.message;
    }
  };
  expect(names.length).toBeGreaterThan(350);
  expect(names.filter((name, i) => outcome(name, cases[i][0]) !== cases[i][1])).toEqual([]);
});

test('every byte of a single-byte codec is read as CPython reads it', () => {
  const names = ['iso8859_9', 'tis_620', 'cp1252', 'cp437', 'cp500', 'koi8_u'];
  python(SEQUENCES, names).forEach((sequences, i) => {
    expect(compare(loads, names[i], sequences)).toEqual({ other: 0, refused: 0, extra: 0 });
  });
});

test.each([
  ['iso8859_9', '\x80ğ'],
  ['cp819', '\x80é'],
  ['tis_620', '\x80ก'],
  ['latin9', '€'],
  ['mac_cyrillic', 'Привет'],
  ['cp65001', '😀'],
  ['IBM437', '╬ü'],
  ['cp850', 'ØÊ'],
  ['cp500', 'EBCDIC [é]'],
  ['big5', '中ヾ•'],
  ['big5_hkscs', '中文'],
  ['iso2022_jp', '日本語 and 〜'],
])('%s', (encoding, text) => {
  const bytes = encode(`"${text}"`, encoding);
  expect(loads(bytes, { encoding })).toBe(text);
});

test("a character of Hong Kong's is read or refused, and never taken for a private one", async () => {
  const read = await load([encode('"嘅"', 'big5_hkscs')], { encoding: 'big5_hkscs' }).catch((error) => error.code);
  expect(['嘅', 'encoding']).toContain(read);
});

test('a shift of ISO-2022-JP holds across chunks, and after a bad line', async () => {
  const text = '日本語"'.repeat(3) + '語'.repeat(40);
  const good = encode(`${JSON.stringify(text)}\n`, 'iso2022_jp');
  const bad = Buffer.from(good).fill(0x2f, 60, 62);
  const bytes = Buffer.concat([good, bad, good, bad, good]);
  for (let size = 1; size < 70; size++) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    const seen = [];
    const onError = (error, lineno) => seen.push(`${error.code} ${lineno}`);
    for await (const line of loadLines(chunks, { encoding: 'iso2022_jp', onError })) seen.push(line);
    expect(seen).toEqual([text, 'encoding 2', text, 'encoding 4', text]);
  }
});

test('a first line of two bytes does not wait for more', { timeout: 20_000 }, async () => {
  async function* live() {
    yield Buffer.from('1\n');
    await new Promise(() => {});
  }
  expect((await loadLines(live()).next()).value).toBe(1);
});

test('a browser bundle has no tables, and still takes no ISO name for a Windows code page', async () => {
  const path = join(folder(), 'bundle.mjs');
  const { text } = bundle("export { loads } from 'pyjson'");
  expect(text).not.toContain('cp437');
  writeFileSync(path, text);
  const web = await import(path);
  const names = { iso8859_9: 'iso8859_9', cp819: 'latin_1', 'latin-1': 'latin_1', ascii: 'ascii', cp1251: 'cp1251' };
  python(SEQUENCES, Object.values(names)).forEach((sequences, i) => {
    expect(compare(web.loads, Object.keys(names)[i], sequences)).toEqual({ other: 0, refused: 0, extra: 0 });
  });
  expect(web.loads(encode('"\x80ก"', 'tis_620'), { encoding: 'tis_620' })).toBe('\x80ก');
  expect(() => web.loads(Uint8Array.of(49), { encoding: 'cp437' })).toThrow(/has: cp437/);
});
