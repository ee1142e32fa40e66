// The automaton of some JSONPaths, as `routeTable` in src/stream/select/route.ts writes it.

/** A state of the automaton. Its branches follow it in memory. */
@unmanaged
export class Route {
  /** One more than the number of the first query that selects the value, or 0. */
  selector: i32;
  /** The address of the route for a member that no branch names, or 0 to skip such members. */
  other: i32;
  branchCount: i32;
}

@unmanaged
class Branch {
  /** The length of a key in UTF-16, or the complement of an index. */
  label: i32;
  /** The address of the key. */
  key: i32;
  route: i32;
}

/** @inline */
function branchAt(route: Route, index: i32): Branch {
  return changetype<Branch>(changetype<i32>(route) + offsetof<Route>() + index * offsetof<Branch>());
}

/** The number of the branch for the member whose key is the units, of type `Unit`, at `key`. It is -1 for none. @inline */
export function findBranch<Unit>(route: Route, label: i32, key: i32): i32 {
  for (let i = 0; i < route.branchCount; i++) {
    const branch = branchAt(route, i);
    if (branch.label !== label) continue;
    let same = 0;
    while (same < label && (load<Unit>(key + same * sizeof<Unit>()) as u16) === load<u16>(branch.key + 2 * same))
      same++;
    if (same >= label) return i;
  }
  return -1;
}

/** The address of the route that a result of `findBranch` leads to, or 0. @inline */
export function follow(route: Route, branch: i32): i32 {
  return branch < 0 ? route.other : branchAt(route, branch).route;
}
