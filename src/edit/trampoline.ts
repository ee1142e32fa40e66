/** A recursive function, written as a generator that yields each call in place of making it. */
export type Descent = Generator<Descent, void, undefined>;

/** Runs it on a stack of its own, so that no depth of nesting can overflow the call stack. */
export function descend(root: Descent): void {
  const calls = [root];
  while (calls.length > 0) {
    const step = calls[calls.length - 1].next();
    if (step.done) calls.pop();
    else calls.push(step.value);
  }
}
