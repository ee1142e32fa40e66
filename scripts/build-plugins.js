// Rolldown plugins that make Node import the library sooner. Nearly all of that time goes into parsing.

const BUILTIN = '\0builtin:';

/**
 * Takes Node's modules from `process.getBuiltinModule`. An `import` runs every getter of the module, and those of
 * `node:fs` load its promises and streams.
 */
export const builtinsWithoutImport = () => ({
  name: 'builtins-without-import',
  resolveId: (source) => (source.startsWith('node:') ? BUILTIN + source : null),
  load(id) {
    if (!id.startsWith(BUILTIN)) return null;
    const name = id.slice(BUILTIN.length);
    const exported = Object.keys(process.getBuiltinModule(name)).map(
      (key) => `export const ${key} = /* @__PURE__ */ Reflect.get(builtin, '${key}');`,
    );
    return `const builtin = /* @__PURE__ */ process.getBuiltinModule('${name}'); export default builtin; ${exported.join('\n')}`;
  },
});

/** One character beyond ASCII makes Node decode the whole file the slow way, and V8 hold it at two bytes each. */
export const asciiOnly = (fileName) => ({
  name: 'ascii-only',
  generateBundle(_, { [fileName]: file }) {
    file.code = file.code.replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  },
});
