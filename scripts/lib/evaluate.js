const { buildSync } = require("esbuild");

/** Runs a TypeScript module, with what it imports, and returns its exports. */
function evaluate(file) {
  const [bundle] = buildSync({ entryPoints: [file], bundle: true, platform: "node", write: false }).outputFiles;
  const loaded = { exports: {} };
  new Function("module", "require", bundle.text)(loaded, require);
  return loaded.exports;
}

module.exports = { evaluate };
