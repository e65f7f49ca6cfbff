const fs = require("node:fs");
const path = require("node:path");
const { Compilation, sources } = require("webpack");

const FILE = "THIRD-PARTY-NOTICES.txt";
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

function bundledPackages(compilation) {
  const modules = [...compilation.chunks].flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk));
  const files = modules.flatMap((module) => module.modules ?? [module]).map((module) => module.nameForCondition());
  // An installation from git builds inside another project's node_modules, where our own files look third-party.
  const ownSources = path.join(compilation.compiler.context, "src");
  const foreign = files.filter((file) => file && !file.startsWith(ownSources));
  return [...new Set(foreign.map((file) => PACKAGE_FOLDER.exec(file)?.[0]).filter(Boolean))];
}

function notice(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => fs.readFileSync(path.join(folder, entry.name), "utf8").trim());
  return [`${name} ${version} (${license?.type ?? license ?? "see the package"})`, ...texts].join("\n\n");
}

/** Writes the licence of every package whose code ends up in a bundle. */
class NoticesPlugin {
  apply(compiler) {
    compiler.hooks.thisCompilation.tap("Notices", (compilation) => {
      compilation.hooks.processAssets.tap({ name: "Notices", stage: Compilation.PROCESS_ASSETS_STAGE_REPORT }, () => {
        const notices = [...new Set(bundledPackages(compilation).map(notice))].sort();
        const text = ["The files in this folder include code from these packages.", ...notices];
        compilation.emitAsset(FILE, new sources.RawSource(`${text.join(`\n\n${"-".repeat(80)}\n\n`)}\n`));
      });
    });
  }
}

module.exports = { NoticesPlugin };
