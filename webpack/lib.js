const { bundle } = require("./shared");

/** One file serves `require` and `import`, so both see the same classes. Node finds static exports by name. */
module.exports = () => {
  const base = bundle("lib");
  return {
    ...base,
    target: "es2022",
    entry: { index: "./src/index.ts" },
    output: { ...base.output, chunkFormat: "commonjs", library: { type: "commonjs-static" } },
  };
};
