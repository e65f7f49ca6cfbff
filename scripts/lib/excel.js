const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { LOCAL_ADDRESS } = require("../../webpack/manifest");
const { ROOT } = require("./run");

const MANIFEST_PORT = Number(new URL(LOCAL_ADDRESS).port);

/** Sideloading fails where there is no Excel, yet its command reports success, so this is asked first. */
function hasExcel() {
  if (process.platform === "darwin") return fs.existsSync("/Applications/Microsoft Excel.app");
  if (process.platform !== "win32") return false;
  return spawnSync("reg", ["query", "HKCR\\Excel.Application\\CurVer"], { stdio: "ignore" }).status === 0;
}

/** Trusts a certificate for localhost, leaves the server running in the background, and opens Excel with the add-in. */
async function sideload(port = MANIFEST_PORT) {
  if (port !== MANIFEST_PORT) {
    throw new Error(`Excel looks for the add-in on port ${MANIFEST_PORT}. --port goes with --workbench.`);
  }
  const { getPackageJsonScript } = require("office-addin-cli");
  const { startDebugging } = require("office-addin-debugging");
  const { ensureCertificatesAreInstalled } = require("office-addin-dev-certs");

  const devServerCommandLine = await getPackageJsonScript("dev-server");
  if (!devServerCommandLine) throw new Error("Run this as `npm start`.");
  await ensureCertificatesAreInstalled();
  await startDebugging(path.join(ROOT, "manifest.xml"), {
    app: "excel",
    appType: "desktop",
    devServerCommandLine,
    devServerPort: port,
    enableDebugging: false,
    enableLiveReload: false,
  });
  console.log("Refix is on Excel's Home tab. `npm stop` removes it and stops the server.");
}

module.exports = { hasExcel, sideload };
