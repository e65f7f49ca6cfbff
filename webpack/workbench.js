const path = require("node:path");
const HtmlWebpackPlugin = require("html-webpack-plugin");
const { browserBundle, ROOT } = require("./shared");

module.exports = () => {
  const base = browserBundle("workbench");
  return {
    ...base,
    entry: { workbench: "./src/workbench/main.tsx" },
    resolve: { ...base.resolve, alias: { "franc-min": path.join(ROOT, "src/workbench/grid/noLanguage.ts") } },
    module: {
      // All that the renderer imports on demand is 4 MB of hyphenation patterns, and no language ever asks for one.
      rules: [...base.module.rules, { test: /@univerjs[\\/]engine-render[\\/]/, parser: { import: false } }],
    },
    plugins: [
      ...base.plugins,
      new HtmlWebpackPlugin({ template: "src/workbench/index.html", favicon: "assets/icon.svg", hash: true }),
    ],
  };
};
