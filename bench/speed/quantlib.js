const { spawn, spawnSync } = require("node:child_process");
const path = require("node:path");
const readline = require("node:readline");

const MISSING =
  "QuantLib is missing, so nothing was measured against it. Install it (on Debian: sudo apt-get install " +
  "quantlib-python), or set QUANTLIB_PYTHON to a Python that can import it.";

/** QuantLib in a process of its own, or undefined if no Python has it. */
function startQuantLib() {
  const candidates = process.env.QUANTLIB_PYTHON ? [process.env.QUANTLIB_PYTHON] : ["/usr/bin/python3", "python3"];
  for (const python of candidates) {
    const probe = spawnSync(python, ["-c", "import QuantLib; print(QuantLib.__version__)"], { encoding: "utf8" });
    if (probe.status === 0) return connect(python, probe.stdout.trim());
  }
  return undefined;
}

function connect(python, version) {
  const child = spawn(python, [path.join(__dirname, "binomial.py")], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (convertible, steps, count) => {
    child.stdin.write(`${JSON.stringify({ convertible, steps, count })}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error("QuantLib stopped: its message is above.");
    return JSON.parse(value);
  };
  return {
    version,
    price: async (convertible, steps) => (await ask(convertible, steps, 0)).price,
    /** A side for `race`. */
    side: (convertible, steps) => async (count) => (await ask(convertible, steps, count)).milliseconds,
    stop: () => child.stdin.end(),
  };
}

module.exports = { MISSING, startQuantLib };
