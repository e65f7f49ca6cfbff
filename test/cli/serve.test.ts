import { spawn } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { cpSync, readFileSync, statSync, symlinkSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { findCertificate, givenCertificate } from "../../src/cli/serve/certificate";
import { listen } from "../../src/cli/serve/server";
import { createSite } from "../../src/cli/serve/site";
import { folderWith, MAIN, refix } from "./command";

/** Sends the path as written: fetch would tidy it first. */
async function request(port, path, options = {}) {
  const client = "ca" in options ? https : http;
  const [response] = await once(
    client.request({ host: "localhost", port, path, agent: false, ...options }).end(),
    "response",
  );
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") };
}

describe("the site", () => {
  let server;
  beforeAll(async () => {
    const built = folderWith({
      "workbench/index.html": "grid",
      "workbench/main chunk.js": "code",
      "workbench/.hidden": "private",
      "workbench-old/file.txt": "private",
      "addin/functions.json": "{}",
      "addin/manifest.xml": '<a b="https://localhost:3000/addin/functions.json">https://localhost:3000</a>',
      "cli/main.js": "private",
    });
    symlinkSync(join(built, "cli"), join(built, "addin/link"), "junction");
    server = await listen(createSite(built), "localhost", 0);
  });
  afterAll(() => server.close());

  test("the workbench is at the root, with its scripts", async () => {
    expect(await request(server.port, "/?a=1")).toMatchObject({
      body: "grid",
      headers: { "content-type": "text/html;charset=utf-8" },
    });
    expect(await request(server.port, "/main%20chunk.js")).toMatchObject({
      body: "code",
      headers: { "content-type": "text/javascript" },
    });
  });

  test.each([
    ["GET", 200],
    ["HEAD", 200],
    ["OPTIONS", 204],
    ["PUT", 405],
  ])("%s of functions.json is answered for any origin", async (method, status) => {
    expect(await request(server.port, "/addin/functions.json", { method })).toMatchObject({
      status,
      headers: { "access-control-allow-origin": "*" },
    });
  });

  test.each(["/manifest.xml", "/addin/manifest.xml"])("%s points at this server", async (path) => {
    const origin = `http://localhost:${server.port}`;
    expect((await request(server.port, path)).body).toBe(`<a b="${origin}/addin/functions.json">${origin}</a>`);
    expect((await request(server.port, path, { headers: { host: 'a"<b>' } })).status).toBe(400);
  });

  test.each([
    "/../cli/main.js",
    "/%2e%2e/cli/main.js",
    "/addin/..%2fcli/main.js",
    "/addin/..%5ccli%5cmain.js",
    "/../workbench-old/file.txt",
    "/addin/link/main.js",
    "/.hidden",
    "/addin/",
    "/%00",
    "/%",
  ])("%s is not served", async (path) =>
    expect(await request(server.port, path)).toMatchObject({ status: 404, body: "Not found.\n" }),
  );

  test("a backward range gets the whole file", async () => {
    expect((await request(server.port, "/", { headers: { range: "bytes=3-1" } })).body).toBe("grid");
  });

  test("a busy port is named, with the way out", () => {
    const { status, stderr } = refix(folderWith(), ["serve", "--http", "--port", `${server.port}`]);
    expect(status).toBe(2);
    expect(stderr).toMatch(new RegExp(`port ${server.port}: another program.*--port`));
  });
});

describe("certificates", () => {
  test("one is made once and kept; Office's is preferred where it covers the host", async () => {
    const home = folderWith();
    const own = await findCertificate("localhost", home);
    expect(new X509Certificate(own.cert).ca).toBe(false);
    expect((await findCertificate("localhost", home)).cert).toBe(own.cert);
    if (process.platform !== "win32") expect(statSync(join(home, ".refix/localhost.key")).mode & 0o077).toBe(0);

    cpSync(join(home, ".refix"), join(home, ".office-addin-dev-certs"), { recursive: true });
    expect((await findCertificate("localhost", home)).advice[0]).toMatch("Office's");
    expect(new X509Certificate((await findCertificate("desk.test", home)).cert).checkHost("desk.test")).toBe(
      "desk.test",
    );

    const file = (name) => join(home, ".refix", name);
    expect(givenCertificate(file("localhost.crt"), file("localhost.key")).cert).toBe(own.cert);
    expect(() => givenCertificate(file("localhost.crt"), file("desk.test.key"))).toThrow("its own key");
  });
});

describe("refix serve", () => {
  test("serves the built add-in over HTTPS that verifies against the certificate it names", async () => {
    const home = folderWith();
    const child = spawn(process.execPath, [MAIN, "serve", "--port", "0"], {
      env: { ...process.env, HOME: home, USERPROFILE: home },
    });
    try {
      const banner = String(await Promise.race([once(child.stdout, "data"), child.stderr.toArray()]));
      expect(banner).toMatch("Only this machine can connect");
      const port = /https:\/\/localhost:(\d+)\//.exec(banner)[1];
      const ca = readFileSync(/self-signed: (.*)/.exec(banner)[1]);
      const manifest = (await request(port, "/manifest.xml", { ca })).body;
      const paths = [...manifest.matchAll(new RegExp(`https://localhost:${port}(/[^"<]+)`, "g"))].map(
        (match) => match[1],
      );
      expect(paths).toContain("/addin/functions.json");
      expect(manifest).not.toMatch("localhost:3000/");
      for (const path of ["/", ...paths])
        expect([path, (await request(port, path, { ca })).status]).toEqual([path, 200]);
    } finally {
      child.kill();
    }
  });

  test.each([
    [["--port", "70000"], "0 to 65535"],
    [["--host", ""], "an IP address of this machine"],
    [["--cert", "a.crt"], "--cert and --key go together"],
    [["--http", "--cert", "a.crt"], "cannot be used with"],
  ])("%j is refused", (args, message) => {
    expect(refix(folderWith(), ["serve", "--port", "0", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
