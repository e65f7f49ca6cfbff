const HtmlWebpackPlugin = require("html-webpack-plugin");
const { browserBundle } = require("./shared");

module.exports = () => {
  const base = browserBundle("workbench");
  return {
    ...base,
    entry: { workbench: "./src/workbench/main.tsx" },
    plugins: [
      ...base.plugins,
      new HtmlWebpackPlugin({ template: "src/workbench/index.html", favicon: "assets/icon.svg", hash: true }),
    ],
  };
};
