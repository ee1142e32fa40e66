// How much of a value a program can observe.

/**
 * A value may be pruned to this, and the program gives the same outputs and the same errors, with the same texts.
 * A scalar is never pruned, and a container stays one of its type. To keep more than this asks for is always safe.
 */
export interface Reads {
  /** Of an object, the members that are read by name. They keep their order. */
  readonly members: ReadonlyMap<string, Reads>;
  /** What is read of every member. If it is undefined, those that are not named may be dropped. */
  readonly everyMember: Reads | undefined;
  /** What is read of every element of an array. If it is undefined, all may be dropped. */
  readonly everyElement: Reads | undefined;
  /** How many parts it has, if each shared one is counted wherever it stands. */
  readonly size: number;
}

const NO_MEMBERS: Reads['members'] = /* @__PURE__ */ new Map();

/** Only the type, or the value of a scalar. */
export const SHALLOW: Reads = { members: NO_MEMBERS, everyMember: undefined, everyElement: undefined, size: 1 };

/** Everything. Compare with `===` before going into a `Reads`, since this one contains itself. */
export const WHOLE: Reads = {
  members: NO_MEMBERS,
  get everyMember() {
    return WHOLE;
  },
  get everyElement() {
    return WHOLE;
  },
  size: 1,
};

/** Each `[]` of a program doubles the size, so one that grows too large gives way to `WHOLE`. */
const MAX_SIZE = 1000;

function readsOf(members: Reads['members'], everyMember?: Reads, everyElement?: Reads): Reads {
  if (everyMember === WHOLE && everyElement === WHOLE) return WHOLE;
  const size = [...members.values(), everyMember, everyElement].reduce((sum, part) => sum + (part?.size ?? 0), 1);
  return size > MAX_SIZE ? WHOLE : { members, everyMember, everyElement, size };
}

export const ofMember = (name: string, reads: Reads): Reads => readsOf(new Map([[name, reads]]));

export const ofEvery = (everyMember: Reads | undefined, everyElement: Reads | undefined): Reads =>
  readsOf(NO_MEMBERS, everyMember, everyElement);

const either = (a: Reads | undefined, b: Reads | undefined): Reads | undefined => (a && b ? union(a, b) : (a ?? b));

export function union(a: Reads, b: Reads): Reads {
  if (a === WHOLE || b === SHALLOW || a === b) return a;
  if (b === WHOLE || a === SHALLOW) return b;
  const members = new Map(a.members);
  for (const [name, reads] of b.members) members.set(name, union(members.get(name) ?? SHALLOW, reads));
  return readsOf(members, either(a.everyMember, b.everyMember), either(a.everyElement, b.everyElement));
}

/** Undefined if the member may be dropped. */
export const readsOfMember = (reads: Reads, name: string): Reads | undefined =>
  either(reads.members.get(name), reads.everyMember);
