import { isDeepStrictEqual } from 'node:util';
import { jsonrepair } from 'jsonrepair';
import { expect, test } from 'vitest';
import { JSONDecodeError } from '../../src/index.js';
import { extract } from '../../src/partial/index.js';
import { sample } from '../support/documents.js';
import { reply } from './replies.js';

const replies = sample(reply, 20_000, 20);

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    return { code: error.code };
  }
}

test('a whole answer is found, unless a valid example is at least as long', () => {
  for (const { text, value, json, example } of replies.filter(({ kind }) => kind === 'whole')) {
    const allowed = example.length >= json.length ? [value, JSON.parse(example)] : [value];
    expect(allowed, text).toContainEqual(extract(text));
  }
});

test('nothing takes the place of an answer with a mistake', () => {
  for (const { text } of replies.filter(({ kind }) => kind !== 'whole'))
    expect(
      outcome(() => extract(text)),
      text,
    ).toHaveProperty('code');
});

test('an answer that is cut off is never repaired', () => {
  for (const { text } of replies.filter(({ kind }) => kind === 'cut'))
    expect(
      outcome(() => extract(text, { repair: jsonrepair })),
      text,
    ).toEqual({ code: 'truncated' });
});

test('with repair, nearly as many are right as if the answer had come alone', () => {
  const uncut = replies.filter(({ kind }) => kind !== 'cut');
  const share = (read) => {
    const isRight = (one) => {
      try {
        return isDeepStrictEqual(read(one), one.value);
      } catch {
        return false;
      }
    };
    return (100 * uncut.filter(isRight).length) / uncut.length;
  };
  const plain = share(({ text }) => extract(text));
  const repaired = share(({ text }) => extract(text, { repair: jsonrepair }));
  const alone = share(({ json }) => JSON.parse(jsonrepair(json)));
  const [a, b, c] = [plain, repaired, alone].map((percent) => percent.toFixed(1));
  console.info(
    `Right answers in ${uncut.length} replies: ${a}%, with repair ${b}%; jsonrepair on the bare answers ${c}%`,
  );
  expect(repaired).toBeGreaterThan(alone - 8);
});
