/** A recursive function, written as a generator that yields each call in place of making it. */
export type Recursion = Generator<Recursion, void, undefined>;

/** Runs it on a stack of its own, so that no depth of nesting can overflow the call stack. */
export function trampoline(root: Recursion): void {
  const calls = [root];
  while (calls.length > 0) {
    const step = calls[calls.length - 1].next();
    if (step.done) calls.pop();
    else calls.push(step.value);
  }
}
