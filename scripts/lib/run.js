const { spawn } = require("node:child_process");
const os = require("node:os");
const path = require("node:path");

const ROOT = path.resolve(__dirname, "../..");

/** Runs a program in the checkout and tells whether it succeeded. */
function run(command, args, options = {}) {
  return new Promise((resolve) => {
    const child = spawn(command, args, { cwd: ROOT, stdio: "inherit", ...options });
    child.on("error", (error) => {
      console.error(`Could not run ${command}: ${error.message}`);
      resolve(false);
    });
    child.on("close", (code) => resolve(code === 0));
  });
}

/** Runs a script, named from node_modules, on this Node and without a shell. */
function runTool(script, args, options) {
  return run(process.execPath, [path.join(ROOT, "node_modules", script), ...args], options);
}

/** Runs tasks in order, as many at once as there are cores, and gives their results. */
async function runSideBySide(tasks) {
  const results = [];
  const entries = tasks.entries();
  const lane = async () => {
    for (const [index, task] of entries) results[index] = await task();
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, lane));
  return results;
}

/** Runs a script's main function. A failure is one line and a non-zero exit. */
function runMain(main) {
  main().catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}

module.exports = { ROOT, run, runMain, runSideBySide, runTool };
