import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import type { Browser } from "playwright-core";
import cases from "../fixtures/cases.json";
import { launchBrowser } from "../support/browser";
import { Tab } from "../workbench/driver";

const INSTALL_MILLISECONDS = 30 * 60_000;
const { args, expected, uncertainty } = cases.find(({ id }) => id === "coupon-plain")!;
const terms = [...args.bond, ...args.market!];

/** The settings that `npm test` hands down belong to the checkout, not to a user's project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package_|config_(local_prefix|legacy_peer_deps))/.test(name)),
);

export async function run(folder: string, command: string, ...args: string[]) {
  const shell = process.platform === "win32" && command.startsWith("np");
  return (await promisify(execFile)(command, args, { cwd: folder, env, shell })).stdout;
}

function expectReferencePrice(price: number) {
  expect(Math.abs(price - expected.price)).toBeLessThan(0.005 + uncertainty);
}

/** Installs the package in an empty folder, with the arguments to `npm install` that `source` gives, and uses it. */
export function describeInstallation(
  name: string,
  source: (scratch: string) => Promise<string[]>,
  { serves = true } = {},
) {
  describe(`installed from ${name}`, () => {
    let scratch: string;
    let project: string;
    const write = (file: string, text: string) => writeFileSync(path.join(project, file), text);

    beforeAll(async () => {
      [scratch, project] = ["source", "project"].map((role) => mkdtempSync(path.join(tmpdir(), `refix-${role}-`)));
      write("package.json", "{}");
      await run(project, "npm", "install", "--no-audit", "--no-fund", ...(await source(scratch)));
    }, INSTALL_MILLISECONDS);
    afterAll(() => [scratch, project].forEach((folder) => rmSync(folder, { recursive: true })), INSTALL_MILLISECONDS);

    test("it brings no other package, and carries the licences of what it bundles", () => {
      const installed = readdirSync(path.join(project, "node_modules")).filter((entry) => !entry.startsWith("."));
      expect(installed).toEqual(["refix"]);
      for (const part of ["lib", "cli", "addin", "workbench"]) {
        expect(existsSync(path.join(project, "node_modules/refix/dist", part, "THIRD-PARTY-NOTICES.txt"))).toBe(true);
      }
    });

    test("require and import give the same functions, which price and refuse", async () => {
      write(
        "use.mjs",
        `import { createRequire } from "node:module";
        import { CB, RefixError } from "refix";
        const refusal = await CB.PRICE([["Maturity", "soon"]]).catch((error) => error);
        console.log(JSON.stringify({
          same: createRequire(import.meta.url)("refix").CB === CB,
          price: await CB.PRICE(${JSON.stringify(terms)}),
          code: refusal instanceof RefixError && refusal.code,
        }));`,
      );
      const result = JSON.parse(await run(project, process.execPath, "use.mjs"));
      expect(result).toMatchObject({ same: true, code: "#VALUE!" });
      expectReferencePrice(result.price);
    });

    test("its types hold under strict TypeScript, in both kinds of module", async () => {
      const source = `import { CB, value, type Convertible } from "refix";
        export const price: Promise<number> = CB.PRICE([["Maturity", 5]], null);
        export const delta = (convertible: Convertible): number => value(convertible).delta;
        // @ts-expect-error
        CB.PRICE("a bond");`;
      const files = ["use.mts", "use.cts"];
      for (const file of files) write(file, source);
      const options = ["--noEmit", "--strict", "--module", "node16", "--target", "es2022"];
      const compiled = run(project, process.execPath, require.resolve("typescript/bin/tsc"), ...options, ...files);
      expect(await compiled.catch((error) => error.stdout || error.message)).toBe("");
    });

    test("refix book prices a book", async () => {
      const row = (column: number) => terms.map((term) => term[column]).join();
      write("book.csv", [`ID,${row(0)}`, ...["A", "B", "C"].map((id) => `${id},${row(1)}`)].join("\n"));
      const rows = JSON.parse(await run(project, "npx", "--no", "refix", "book", "book.csv", "--format", "json"));
      expect(rows.map(({ ID }: { ID: string }) => ID)).toEqual(["A", "B", "C"]);
      for (const { Price } of rows) expectReferencePrice(Price);
    });

    if (!serves) return;
    describe("refix serve", () => {
      let server: ChildProcess;
      let browser: Browser;
      let url: string;

      beforeAll(async () => {
        const command = path.join(project, "node_modules/refix/dist/cli/main.js");
        const options = ["--http", "--host", "127.0.0.1", "--port", "0"];
        server = spawn(process.execPath, [command, "serve", ...options], { stdio: ["ignore", "pipe", "inherit"] });
        [url] = /http:\S+/.exec(String(await once(server.stdout!, "data")))!;
        browser = await launchBrowser();
      });
      afterAll(async () => {
        server.kill();
        await browser?.close();
      });

      test("hosts every file of the manifest", async () => {
        const manifest = await (await fetch(`${url}manifest.xml`)).text();
        const addresses = [...manifest.matchAll(/DefaultValue="(http[^"]*)"/g)].map((match) => match[1]);
        expect(addresses).toContain(`${url}addin/functions.json`);
        expect(addresses.filter((address) => !address.startsWith(url))).toEqual([]);
        for (const address of addresses) expect((await fetch(address, { method: "HEAD" })).status).toBe(200);
      });

      test("hosts a workbench that prices its first example", async () => {
        const page = await browser.newPage();
        page.setDefaultTimeout(90_000);
        await page.goto(url);
        const tab = await new Tab(page).ready();
        await tab.expectNear("E5", 110, 30);
      });
    });
  });
}
