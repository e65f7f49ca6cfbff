const fs = require("node:fs");
const path = require("node:path");
const { run } = require("./run");

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];

const OFFLINE_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  // A page that reaches beyond this machine fails at once, as it would offline.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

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

/** How Playwright should start the browser. */
function launchOptions() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(MISSING_CHROMIUM);
  return { executablePath, args: OFFLINE_FLAGS };
}

/** Installs Chromium if it is missing and that needs no password. */
async function ensureChromium() {
  if (findChromium()) return;
  if (process.getuid?.() === 0 && fs.existsSync("/usr/bin/apt-get") && !process.env.CHROMIUM_PATH) {
    console.error("Installing Chromium for the browser tests.");
    const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
    await run("apt-get", ["update", "-qq"], options);
    await run(
      "apt-get",
      ["install", "-qq", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"],
      options,
    );
  }
  if (!findChromium()) throw new Error(MISSING_CHROMIUM);
}

module.exports = { ensureChromium, launchOptions };
