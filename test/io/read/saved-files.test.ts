// Files as people save them. Each gives the clean file's result, or a message that names the cause.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { items, load, loadLines } from '../../../src/index.js';
import { pyjson } from '../../support/command.js';
import { scratchFolders } from '../../support/data.js';
import { collect, rejected } from '../../support/engines.js';

const folder = scratchFolders();
const ROWS = [{ name: 'Zoë', price: '5 €' }, { id: 2n ** 63n }];
const LINES = '{"name": "Zoë", "price": "5 €"}\n{"id": 9223372036854775808}\n';
const DOCUMENT = `[\n${LINES.replace('\n', ',\n')}]\n`;

const crlf = (text) => text.replaceAll('\n', '\r\n');
const cp1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const SAVED = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16 from PowerShell': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: crlf,
  'blank lines around': (text) => `\n${text}\r\n \t\n\n`,
  'no final newline': (text) => text.trimEnd(),
};

function command(path, flags, options) {
  const { status, stdout, stderr } = pyjson([
    path,
    '--no-indent',
    '--no-ensure-ascii',
    ...flags,
    ...(options ? ['--encoding', options.encoding] : []),
  ]);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

describe.each([
  ['load', DOCUMENT, ROWS, (path, options) => load(path, options)],
  ['items', DOCUMENT, ROWS, (path, options) => collect(items(path, '$[*]', options))],
  ['loadLines', LINES, ROWS, (path, options) => collect(loadLines(path, options))],
  ['the command', DOCUMENT, LINES, async (path, options) => command(path, ['--select', '$[*]'], options)],
  ['the command with --json-lines', LINES, LINES, async (path, options) => command(path, ['--json-lines'], options)],
])('%s', (_, clean, expected, read) => {
  function saved(save) {
    const path = join(folder(), 'data');
    writeFileSync(path, save(clean));
    return path;
  }

  test.each(Object.entries(SAVED))('%s', async (_, save) => {
    expect(await read(saved(save))).toEqual(expected);
  });

  test('Windows-1252 needs its name', async () => {
    expect((await rejected(read(saved(cp1252)))).message).toMatch(/Invalid utf-8 at byte \d+.*encoding/);
    expect(await read(saved(cp1252), { encoding: 'cp1252' })).toEqual(expected);
  });
});
