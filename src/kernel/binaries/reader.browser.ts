// A browser bundle has no kernel in it. See decode/tape/prefetch.browser.ts.
export const readerBase64 = (): string => '';
