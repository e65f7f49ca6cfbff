const path = require("node:path");
const { EsbuildPlugin } = require("esbuild-loader");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const { NoticesPlugin } = require("./notices");

const ROOT = path.resolve(__dirname, "..");

/** What every part shares. Its output goes to dist/<name>. */
function bundle(name) {
  return {
    name,
    mode: "production",
    context: ROOT,
    output: { path: path.join(ROOT, "dist", name), clean: true },
    resolve: { extensions: [".ts", ".tsx", ".js", ".json"] },
    module: { rules: [{ test: /\.tsx?$/, loader: "ts-loader", options: { transpileOnly: true } }] },
    optimization: { minimize: false },
    plugins: [new NoticesPlugin()],
    performance: false,
    stats: "errors-warnings",
  };
}

/** A part that runs in a page. Chunks are named by content, so a cached page never meets a newer worker. */
function browserBundle(name) {
  const base = bundle(name);
  return {
    ...base,
    target: ["web", "es2022"],
    output: { ...base.output, filename: "[name].js", chunkFilename: "[name].[contenthash:8].js", publicPath: "" },
    module: { rules: [...base.module.rules, { test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"] }] },
    optimization: { minimizer: [new EsbuildPlugin({ target: "es2022", css: true, legalComments: "none" })] },
    plugins: [...base.plugins, new MiniCssExtractPlugin({ chunkFilename: "[name].[contenthash:8].css" })],
  };
}

module.exports = { ROOT, bundle, browserBundle };
