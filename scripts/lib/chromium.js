const fs = require("node:fs");
const path = require("node:path");

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];

const MISSING_CHROMIUM =
  "The browser tests need Chromium, Chrome or Edge. Install one (on Debian: sudo apt-get install chromium), " +
  "or set CHROMIUM_PATH to its executable.";

/** macOS and Windows keep their browsers off the PATH. */
function usualInstallations() {
  if (process.platform === "darwin") {
    return ["Chromium", "Google Chrome", "Microsoft Edge"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  return [process.env.ProgramFiles, process.env["ProgramFiles(x86)"], process.env.LOCALAPPDATA]
    .filter(Boolean)
    .flatMap((folder) => [
      path.join(folder, "Google/Chrome/Application/chrome.exe"),
      path.join(folder, "Microsoft/Edge/Application/msedge.exe"),
    ]);
}

/** The browser's executable, or undefined. */
function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => path.join(folder, command)));
  const candidates = process.env.CHROMIUM_PATH ? [process.env.CHROMIUM_PATH] : [...onPath, ...usualInstallations()];
  return candidates.find((file) => fs.existsSync(file));
}

module.exports = { findChromium, MISSING_CHROMIUM };
