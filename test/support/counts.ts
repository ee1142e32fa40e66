/** Whether this is `npm run test:full`. */
export const isFull = process.env.PYJSON_FULL === 'true';

/** A count of cases as the full run has it, or the twentieth of that which `npm test` takes. */
export const scaled = (count) => (isFull ? count : Math.ceil(count / 20));
