// Python's codecs under Python's names. The East Asian ones are too large to carry, so the runtime's are corrected.

import type { CharsetSpec } from './charset-spec.js';
import { aliases, BIG5_KANA, tables } from './codec-tables.js';

/** Two bytes, and the character that Python reads for them. */
type Correction = [code: number, char: string];

const paired = (codes: number[], chars: string): Correction[] => codes.map((code, i) => [code, chars[i]]);

// For these signs Python follows the national standards, and the web follows Microsoft.
const JIS_SIGNS = '〜‖−¢£¬';
const shiftJis = (): Correction[] => paired([0x8160, 0x8161, 0x817c, 0x8191, 0x8192, 0x81ca], JIS_SIGNS);
const eucJp = (): Correction[] => paired([0xa1c1, 0xa1c2, 0xa1dd, 0xa1f1, 0xa1f2, 0xa2cc], JIS_SIGNS);
const big5Signs = (): Correction[] =>
  paired([0xa145, 0xa14e, 0xa1c2, 0xa1e3, 0xa1f2, 0xa1f3, 0xa241, 0xa242, 0xa244, 0xa246, 0xa247], '•､‾∼♁☉／＼¥¢£');

function big5Kana(): Correction[] {
  const codes: number[] = [];
  for (let code = 0xc6a1; codes.length < BIG5_KANA.length; code++) {
    const trail = code & 0xff;
    if ((trail >= 0x40 && trail < 0x7f) || (trail > 0xa0 && trail < 0xff)) codes.push(code);
  }
  return paired(codes, BIG5_KANA);
}

/** A C1 control or a private character is how a runtime passes on bytes that it has no character for. */
const UNASSIGNED = /[\x80-\x9f\ue000-\uf8ff]/;

/** The runtime's codec `name`, with the characters that it reads for the codes of `corrections` put right. */
function corrected(name: string, corrections: Correction[] = []): CharsetSpec {
  const decoder = new TextDecoder(name);
  const right = new Map(corrections.map(([code, char]) => [decoder.decode(Uint8Array.of(code >> 8, code)), char]));
  // Outside Node, Big5 has these two at a second code as well, where they are right.
  for (const twice of '〃仝') right.delete(twice);
  const wrong = new RegExp(`[${[...right.keys()].join('')}]`, 'gu');
  const correct = (read: string): string => {
    const text = read.replace(wrong, (char) => right.get(char) as string);
    if (UNASSIGNED.test(text)) throw new TypeError(name);
    return text;
  };
  return { name, correct };
}

const EAST_ASIAN: Record<string, () => CharsetSpec> = {
  big5: () => corrected('big5', [...big5Signs(), ...big5Kana()]),
  big5hkscs: () => corrected('big5', [...big5Signs(), [0xf9fe, '￭']]),
  cp950: () => corrected('big5', [...big5Kana(), [0xf9fe, '▓']]),
  shift_jis: () => corrected('shift_jis', shiftJis()),
  euc_jp: () => corrected('euc-jp', eucJp()),
  iso2022_jp: () => ({ ...corrected('euc-jp', eucJp()), name: 'iso-2022-jp' }),
  cp949: () => corrected('euc-kr'),
  euc_kr: () => corrected('euc-kr'),
  gb2312: () => corrected('gbk', paired([0xa1a4, 0xa1aa], '・―')),
  gbk: () => corrected('gbk'),
  // These two assign private characters, and C1 controls.
  cp932: () => ({ name: 'shift_jis' }),
  gb18030: () => ({ name: 'gb18030' }),
};

/** Keyed by names without their punctuation, so that endless spellings cannot fill it. */
const found = new Map<string, CharsetSpec>();

/** The codec that Python knows by this name, if it can be read here. */
export function pythonCodec(label: string): CharsetSpec | undefined {
  const bare = label.toLowerCase().replace(/[^a-z\d]/g, '');
  if (!found.has(bare)) {
    const others = aliases();
    const namesOf = (name: string): string[] => `${name.replaceAll('_', '')} ${others[name]}`.match(/\S+/g) ?? [];
    const name = Object.keys(others).find((name) => namesOf(name).includes(bare));
    if (name) found.set(bare, EAST_ASIAN[name]?.() ?? { name: name.replaceAll('_', '-'), table: tables()[name] });
  }
  return found.get(bare);
}
