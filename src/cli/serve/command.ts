import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { homedir, hostname } from "node:os";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { RefixError } from "../../contract/errors";
import { wholeNumber } from "../arguments";
import { tell } from "../terminal";
import { type Certificate, findCertificate, givenCertificate } from "./certificate";
import { listen } from "./server";
import { createSite } from "./site";

interface ServeOptions {
  readonly port: number;
  readonly host: string;
  readonly http?: boolean;
  readonly cert?: string;
  readonly key?: string;
}

const EVERY_ADDRESS = ["0.0.0.0", "::"];
const LOOPBACK = /^(?:localhost|127\.[\d.]+|::1)$/;

/** An empty host would make Node listen on every address. */
function hostName(text: string): string {
  if (isIP(text) || /^[a-z][\w.-]*$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError("Give a name or an IP address of this machine, without a scheme or a port.");
}

async function chooseCertificate({ http, cert, key }: ServeOptions, name: string): Promise<Certificate | undefined> {
  if (http) return undefined;
  if (cert !== undefined && key !== undefined) return givenCertificate(cert, key);
  if (cert !== undefined || key !== undefined) throw new RefixError("--cert and --key go together. Give both.");
  return findCertificate(name, homedir());
}

async function serve(options: ServeOptions): Promise<void> {
  const built = join(__dirname, "..");
  const missing = ["addin/manifest.xml", "workbench/index.html"].filter((file) => !existsSync(join(built, file)));
  if (missing.length === 2) throw new RefixError(`nothing is built in ${built}. Run "npm run build" first.`);
  for (const file of missing) tell(`${join(built, file)} is not built. Run "npm run build" to serve it too.`);

  const name = EVERY_ADDRESS.includes(options.host) ? hostname() : options.host;
  const certificate = await chooseCertificate(options, name);
  const { port } = await listen(createSite(built), options.host, options.port, certificate);
  const origin = `${certificate ? "https" : "http"}://${isIP(name) === 6 ? `[${name}]` : name}:${port}`;
  const lines = [
    `Workbench  ${origin}/`,
    `Manifest   ${origin}/manifest.xml`,
    "",
    ...(certificate?.advice ?? ["Excel needs HTTPS: leave out --http to serve the add-in to it."]),
    LOOPBACK.test(options.host) ? "Only this machine can connect." : "Other machines on the network can connect.",
    "Press Ctrl+C to stop.",
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("Host the workbench at /, the add-in under /addin/ and its manifest at /manifest.xml")
    .option("-p, --port <number>", "the port; 0 takes any free one", wholeNumber(0, 65535), 3000)
    .option("--host <address>", "the address to listen on; 0.0.0.0 is all of them", hostName, "localhost")
    .addOption(new Option("--http", "plain HTTP: enough for the workbench, not for Excel").conflicts(["cert", "key"]))
    .option("--cert <file>", "a PEM certificate (default: Office's for development, else a self-signed one)")
    .option("--key <file>", "its private key")
    .action(serve);
}
