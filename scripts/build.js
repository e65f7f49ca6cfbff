const { parseArgs } = require("node:util");
const { hostingAddress } = require("../webpack/manifest");
const { ensureBuilt } = require("./lib/build");
const { ensureInstalled } = require("./lib/install");
const { PARTS } = require("./lib/parts");
const { runMain } = require("./lib/run");

const USAGE = `npm run build -- [${PARTS.join(" | ")}]... [--url https://host/folder] [--intranet] [--force]`;
const OPTIONS = { url: { type: "string" }, intranet: { type: "boolean" }, force: { type: "boolean" } };

runMain(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const unknown = positionals.find((part) => !PARTS.includes(part));
  if (unknown) throw new Error(`There is no part "${unknown}". Usage: ${USAGE}`);
  // Without the two dashes npm keeps the flag, and the manifest would silently point at this machine.
  if (process.env.npm_config_url || process.env.npm_config_intranet) {
    throw new Error(`Put -- before the options: ${USAGE}`);
  }
  const url = values.url === undefined ? undefined : hostingAddress(values.url);

  await ensureInstalled();
  await ensureBuilt(positionals.length > 0 ? [...new Set(positionals)] : PARTS, { ...values, url });
  console.error(
    url ? `Copy dist/addin to ${url} and give Excel its manifest.xml.` : "The build in dist is up to date.",
  );
});
