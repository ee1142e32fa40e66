// All that makes `npm test` smaller than `npm run test:full`. A test states its full size, and passes it through here.
const isFull = process.env.PYJSON_FULL === 'true';

/** A count or a size as the full run has it. The quick run divides it. */
export const scaled = (count, divisor = 80) => (isFull ? count : Math.ceil(count / divisor));

/** For generated cases and outside data, never hand-written cases. The quick run takes those that pass `isQuick`. */
export const thinned = (cases, isQuick) => (isFull ? cases : cases.filter(isQuick));

/** For `thinned`: the first case, and every nth after it. */
export const everyNth = (n) => (_, i) => i % n === 0;
