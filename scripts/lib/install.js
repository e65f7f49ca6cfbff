const fs = require("node:fs");
const path = require("node:path");
const { devDependencies, engines } = require("../../package.json");
const { ROOT, run } = require("./run");

function installedVersion(name) {
  const file = path.join(ROOT, "node_modules", name, "package.json");
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")).version : undefined;
}

function isInstalled() {
  // npm writes this file last, so an interrupted installation lacks it.
  const finished = fs.existsSync(path.join(ROOT, "node_modules/.package-lock.json"));
  return finished && Object.entries(devDependencies).every(([name, version]) => installedVersion(name) === version);
}

/** Installs the locked packages unless they are there. Until it has run, a script may use only Node's own modules. */
async function ensureInstalled() {
  if (parseInt(process.versions.node) < parseInt(engines.node.replace(">=", ""))) {
    throw new Error(`Refix needs Node.js ${engines.node}, and this is ${process.versions.node}.`);
  }
  if (isInstalled()) return;
  console.error("Installing packages. This takes a minute or two, once.");
  // The npm command that started this script hands down its own flags, which are not meant for this installation.
  const args = ["install", "--no-save", "--include=dev", "--ignore-scripts", "--no-global", "--no-dry-run"];
  const options = { stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  if (!(await run("npm", args, options))) throw new Error("The packages could not be installed: see npm's message.");
}

module.exports = { ensureInstalled };
