const { parseArgs } = require("node:util");
const { ensureBuilt } = require("./lib/build");
const { exampleTable } = require("./lib/example");
const { hasExcel, sideload } = require("./lib/excel");
const { ensureInstalled } = require("./lib/install");
const { PARTS } = require("./lib/parts");
const { runMain } = require("./lib/run");
const { serveWorkbench } = require("./lib/workbench");

const OPTIONS = { workbench: { type: "boolean" }, port: { type: "string" } };

runMain(async () => {
  const { values } = parseArgs({ options: OPTIONS });
  await ensureInstalled();
  const { parseNumber } = require("office-addin-cli");
  const port = parseNumber(values.port, `--port must be a number, not "${values.port}".`);
  await ensureBuilt(PARTS);

  if (!values.workbench) {
    if (hasExcel()) return sideload(port);
    console.log("\nExcel was not found on this machine, so the add-in was not sideloaded.");
  }
  console.log(`\n${await exampleTable(require("refix").CB)}\n`);

  // A server would hang a script or a CI job, where nobody is there to stop it.
  if (values.workbench || (process.stdout.isTTY && !process.env.CI)) return serveWorkbench(port);
  console.log("To type these formulas into a spreadsheet in your browser, run: npm start -- --workbench");
});
