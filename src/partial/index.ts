export { extract, extractAll } from './extract.js';
export { loadPartial, loadsPartial } from './load-partial.js';
export type { DeepPartial, LoadPartialOptions, PartialOptions } from './options.js';
