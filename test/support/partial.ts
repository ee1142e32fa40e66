/** Whether `later` only adds to `earlier`: members, elements at the end, or whole characters at the end of a string. */
export function isStartOf(earlier, later) {
  if (earlier === undefined) return true;
  if (typeof earlier === 'string') {
    const splitsPair = /^[\ud800-\udbff][\udc00-\udfff]/.test(`${later}`.slice(earlier.length - 1)) && earlier !== '';
    return typeof later === 'string' && later.startsWith(earlier) && !splitsPair;
  }
  if (typeof earlier !== 'object' || earlier === null) return Object.is(earlier, later);
  if (typeof later !== 'object' || later === null || Array.isArray(earlier) !== Array.isArray(later)) return false;
  return Object.keys(earlier).every((key) => Object.hasOwn(later, key) && isStartOf(earlier[key], later[key]));
}
