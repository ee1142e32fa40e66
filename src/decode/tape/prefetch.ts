// What `#prefetch` resolves to where no kernel is fetched. Node's build has it already. Cloudflare Workers, the edge
// runtime of Next.js and Hermes cannot compile one.

/** Tells that an asynchronous reader has `size` more bytes to parse. */
export const prefetchKernel = (_size: number): void => {};

/** Gives a promise if the kernel is on its way, and worth waiting for before `size` bytes are parsed in one go. */
export const kernelArrival = (_size: number): Promise<void> | undefined => undefined;
