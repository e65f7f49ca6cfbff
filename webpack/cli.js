const { BannerPlugin } = require("webpack");
const { bundle } = require("./shared");

module.exports = () => {
  const base = bundle("cli");
  return {
    ...base,
    target: "node20",
    entry: { main: "./src/cli/main.ts", worker: "./src/cli/worker.ts" },
    // The command finds its worker and its pages beside itself at run time.
    node: { __dirname: false, __filename: false },
    module: { ...base.module, parser: { javascript: { worker: false } } },
    plugins: [...base.plugins, new BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: /^main\.js$/ })],
  };
};
