import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describeInstallation, run } from "./installed";

// `npm test` has just built. Scripts are off so that nothing rebuilds dist under the other tests.
describeInstallation("a tarball", async (scratch) => {
  await run(".", "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
  return ["--offline", path.join(scratch, readdirSync(scratch)[0])];
});

// This links to the very files that the tests of the server and the workbench use.
describeInstallation("the checkout", async () => ["--offline", "--ignore-scripts", path.resolve(".")], {
  serves: false,
});

test("the lock file names no registry", () => {
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
});
