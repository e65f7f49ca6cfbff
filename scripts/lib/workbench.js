const { spawn } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const { bin } = require("../../package.json");
const { ROOT } = require("./run");

function openInBrowser(url) {
  const hasDisplay = process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const opener = { darwin: "open", win32: "explorer" }[process.platform] ?? (hasDisplay && "xdg-open");
  const byHand = () => console.log(`Open ${url} in a browser.`);
  if (!opener) return byHand();
  spawn(opener, [url], { stdio: "ignore", detached: true }).on("error", byHand).unref();
}

/** Runs `refix serve` until it is stopped, and opens the first address that it prints. */
async function serveWorkbench(port) {
  const args = [path.join(ROOT, bin.refix), "serve", "--http", ...(port === undefined ? [] : ["--port", String(port)])];
  const server = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  server.stdout.pipe(process.stdout);
  server.stdout.on("data", function openOnce(text) {
    const [url] = /http:\/\/\S+/.exec(text) ?? [];
    if (!url) return;
    server.stdout.off("data", openOnce);
    openInBrowser(url);
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
  const [code] = await once(server, "close");
  if (code) throw new Error("The workbench was not served. For another port: npm start -- --workbench --port 3001");
}

module.exports = { serveWorkbench };
