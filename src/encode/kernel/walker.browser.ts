// Browsers get no kernel.
export const createWalker = (): undefined => undefined;
