import { escapeLoneSurrogates } from '../../core/strings.js';
import { nameOfField, spellField } from '../fields.js';
import { type Column, pathOf } from './flattener.js';

/** The column of a result that is no object. */
const VALUE = 'value';

/** A distinct name for each column. Names count as equal if `asRead` gives the same for them. */
export function headerOf(columns: readonly Column[], asRead = (name: string): string => name): string[] {
  const paths = columns.map(pathOf);
  const names = paths.map((keys) => (keys.length > 0 ? escapeLoneSurrogates(nameOfField(keys)) : VALUE));
  // The key `a.b` and the member `b` of `a` must not share a name, nor the key `value` and a whole result. So they are
  // spelled as fields, and then so is any column whose name one of those spellings takes.
  const owners = new Map<string, number[]>();
  for (const [i, name] of names.entries()) {
    const read = asRead(name);
    if (!owners.get(read)?.push(i)) owners.set(read, [i]);
  }
  const clashing = new Set([...owners.values()].filter((group) => group.length > 1).flat());
  for (const i of clashing) {
    names[i] = escapeLoneSurrogates(spellField(paths[i])) || '$';
    for (const other of owners.get(asRead(names[i])) ?? []) clashing.add(other);
  }
  // What still clashes is a field that was asked for twice.
  const taken = new Set(names.map(asRead));
  const uses = new Map<string, number>();
  return names.map((name) => {
    const read = asRead(name);
    let number = (uses.get(read) ?? 0) + 1;
    while (number > 1 && taken.has(asRead(`${name}_${number}`))) number++;
    uses.set(read, number);
    return number > 1 ? `${name}_${number}` : name;
  });
}
