export { renameKey } from './diff/tracked-changes.js';
export { type Change, type EditOptions, edit } from './edit.js';
export { type EditFileOptions, editFile } from './edit-file.js';
