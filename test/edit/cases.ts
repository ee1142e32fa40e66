import { describe, expect, test } from 'vitest';
import { edit } from '../../src/edit/index.js';
import { withEachEngine } from '../support/engines.js';

/** Rows of a name, a text, a change, the new text and any options. */
export const cases = (title, rows) =>
  describe(title, () => {
    withEachEngine(() => {
      for (const [name, text, change, expected, options] of rows) {
        test(name, () => expect(edit(text, change, options)).toBe(expected));
      }
    });
  });

export const set = (members) => (v) => Object.assign(v, members);
export const remove = (key) => (v) => (Array.isArray(v) ? v.splice(key, 1) : delete v[key]);
export const reverse = (v) => v.reverse();
export const push = (value) => (v) => v.push(value);
