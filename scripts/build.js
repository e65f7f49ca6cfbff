const { execFileSync } = require("node:child_process");
const { PARTS } = require("./lib/parts");

for (const part of process.argv.length > 2 ? process.argv.slice(2) : PARTS) {
  execFileSync(process.execPath, [require.resolve("webpack/bin/webpack.js"), "--env", `part=${part}`], {
    stdio: "inherit",
  });
}
