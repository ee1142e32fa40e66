// Paths as values, and the streaming form: `[path, leaf]` for each leaf, and `[path]` after a container's last member.
import { type Emit, each, forEach, generator, single } from '../evaluate/filter.js';
import { pathOf, startAt } from '../evaluate/paths.js';
import { compileDelete } from '../evaluate/updates.js';
import { builtin, literal } from '../syntax/tree.js';
import { asPath, getPath, index, slice } from '../values/access.js';
import { spend } from '../values/budget.js';
import { compare } from '../values/compare.js';
import { Owner } from '../values/owner.js';
import { refuseBoth } from '../values/to-json.js';
import { deletePaths, setPath } from '../values/update.js';
import { isContainer, isTruthy, raise, sizeOf, typeOf, type Value } from '../values/value.js';
import { lengthOf } from './collections.js';
import { type Builtins, emitting, pure } from './define.js';
import { descend } from './generators.js';

function toStream(root: Value, emit: Emit): undefined {
  const path: Value[] = [];
  const open: Iterator<[Value, Value]>[] = [];
  for (let value = root; ; ) {
    spend(path.length + 1);
    if (isContainer(value) && sizeOf(value) > 0) {
      open.push(value.entries());
      path.push(null);
    } else {
      emit([path.slice(), value]);
    }
    let next = open.at(-1)?.next();
    for (; next?.done; next = open.at(-1)?.next()) {
      emit([path.slice()]);
      open.pop();
      path.pop();
    }
    if (!next) return;
    [path[path.length - 1], value] = next.value;
  }
}

function listOfPaths(paths: Value): Value[][] {
  if (!Array.isArray(paths)) return raise('Paths must be specified as an array');
  return paths.map((path) =>
    Array.isArray(path) ? path : raise(`Path must be specified as array, not ${typeOf(path)}`),
  );
}

/** The message is jq's. */
const leafPath = (path: Value): Value[] =>
  Array.isArray(path) || path === null ? asPath(path ?? []) : refuseBoth(['x'], path, 'cannot be added');

export const PATHS: Builtins = {
  'path/1'(values, target) {
    values.compile(target);
    const { run, emits } = values.context.paths.compile(target);
    return { emits, run: (input, env, emit) => each(run, startAt(input), env, emit, pathOf) };
  },
  'paths/0': (values) => values.compile(builtin('paths', literal(true))),
  'paths/1'(values, condition) {
    const { run } = values.compile(condition);
    return generator((input, env, emit) => {
      descend(values.context.paths, startAt(input), (item) =>
        forEach(run, item.value, env, (test) => item.parent && isTruthy(test) && emit(pathOf(item))),
      );
      return undefined;
    });
  },
  'setpath/2': pure((input, path, value) => setPath(input, asPath(path), value)),
  'delpaths/1': pure((input, paths) => deletePaths(input, listOfPaths(paths))),
  'del/1'(values, target) {
    const update = compileDelete(values.context, target);
    return single((input, env) => update(input, env, new Owner()));
  },
  'pick/1'(values, target) {
    const { run } = values.compile(builtin('path', target));
    return single((input, env) => {
      const owner = new Owner();
      let picked: Value = null;
      forEach(run, input, env, (path) => {
        picked = setPath(picked, asPath(path), getPath(input, path), owner);
      });
      return picked;
    });
  },
  'tostream/0': emitting(toStream),
  'fromstream/1'(values, events) {
    const { run } = values.compile(events);
    return generator((input, env, emit) => {
      let owner = new Owner();
      let value: Value = null;
      return each(run, input, env, emit, (event) => {
        const isLeaf = lengthOf(event) === 2;
        const path = index(event, 0);
        if (isLeaf) value = setPath(value, leafPath(path), index(event, 1), owner);
        if (lengthOf(path) !== (isLeaf ? 0 : 1)) return undefined;
        const whole = value;
        [value, owner] = [null, new Owner()];
        return whole;
      });
    });
  },
  'truncate_stream/1'(values, events) {
    const { run, emits } = values.compile(events);
    return {
      emits,
      run: (depth, env, emit) =>
        each(run, null, env, emit, (event) => {
          const path = index(event, 0);
          return compare(lengthOf(path), depth) > 0 ? setPath(event, [0], slice(path, depth, null)) : undefined;
        }),
    };
  },
};
