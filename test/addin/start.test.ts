import { spawnSync } from "node:child_process";
import path from "node:path";
import { CB } from "../../src/sheet";
import { exampleTable } from "../../scripts/lib/example";
import { sideload } from "../../scripts/lib/excel";

const steps: unknown[][] = [];
jest.mock("office-addin-dev-certs", () => ({ ensureCertificatesAreInstalled: async () => steps.push(["trust"]) }));
jest.mock("office-addin-debugging", () => ({ startDebugging: async (...args: unknown[]) => steps.push(args) }));

test("the example table has a row for 0, 1 and 3 resets, each worth more than the last", async () => {
  const rows = (await exampleTable(CB)).split("\n").slice(-3);
  const [resets, prices] = [0, 1].map((column) => rows.map((row: string) => Number(row.trim().split(/ +/)[column])));
  expect(resets).toEqual([0, 1, 3]);
  expect(prices[1]).toBeGreaterThan(prices[0]);
  expect(prices[2]).toBeGreaterThan(prices[1]);
});

test("sideloading trusts a certificate, then starts the package's server on the manifest's port", async () => {
  process.env.npm_package_json = path.resolve("package.json");
  jest.spyOn(console, "log").mockImplementation();
  await sideload();
  const options = { app: "excel", devServerCommandLine: "node dist/cli/main.js serve", devServerPort: 3000 };
  expect(steps).toEqual([["trust"], [path.resolve("manifest.xml"), expect.objectContaining(options)]]);
  await expect(sideload(4000)).rejects.toThrow("port 3000");
});

// They require fs-extra and office-addin-usage-data without declaring them, which is why package.json lists both.
test("Microsoft's real tools load, and read the manifest", () => {
  const script = `for (const tool of ["cli", "debugging", "dev-certs"]) require("office-addin-" + tool);
    require("office-addin-manifest").OfficeAddinManifest.readManifestFile("manifest.xml")
      .then(({ displayName, hosts }) => console.log(displayName, ...hosts));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--no-deprecation", "--eval", script], { encoding: "utf8" });
  expect([stdout.trim(), stderr]).toEqual(["Refix Workbook", ""]);
});

test.each([
  ["start", ["--port", "many"], '--port must be a number, not "many"'],
  ["build", ["adin"], 'There is no part "adin"'],
  ["build", ["--url", "http://example.com"], "not an HTTPS address"],
])("npm run %s refuses %j before it builds", (script, args, message) => {
  const { status, stderr } = spawnSync(process.execPath, [`scripts/${script}.js`, ...args], { encoding: "utf8" });
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
