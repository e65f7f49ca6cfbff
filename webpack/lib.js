const { bundle } = require("./shared");

/** One file serves `require` and `import`, so both see the same classes. Node finds static exports by name. */
module.exports = () => {
  const base = bundle("lib");
  return {
    ...base,
    target: "es2022",
    // The same file must suit a user's browser bundle, so libraries come in the form that needs nothing of Node.
    resolve: { ...base.resolve, conditionNames: ["browser", "..."] },
    entry: { index: "./src/index.ts" },
    output: { ...base.output, chunkFormat: "commonjs", library: { type: "commonjs-static" } },
  };
};
