/** Not public. The tests turn this off to show that the general engines give the same results. */
export const fastPaths = { enabled: true };
