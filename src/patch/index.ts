export { applyPatch } from './apply/apply-patch.js';
export { mergePatch } from './apply/merge-patch.js';
export { type DiffOptions, diff } from './diff/diff.js';
export { equal } from './diff/equal.js';
export { type Operation, PatchError } from './operations.js';
