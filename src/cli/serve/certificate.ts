import { createPrivateKey, X509Certificate } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { dirname, join } from "node:path";
import { createSecureContext } from "node:tls";
import { RefixError } from "../../contract/errors";
import { reasonOf } from "../systemError";

export interface Certificate {
  readonly cert: string;
  readonly key: string;
  /** Lines that say where it came from and, if need be, how to trust it. */
  readonly advice: readonly string[];
}

type Pair = Omit<Certificate, "advice">;

const DAY = 24 * 60 * 60 * 1000;
const LIFETIME = 365 * DAY;

function readPem(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    throw new RefixError(`cannot read ${file}: ${reasonOf(error)}.`);
  }
}

export function givenCertificate(certFile: string, keyFile: string): Certificate {
  const pair = { cert: readPem(certFile), key: readPem(keyFile) };
  try {
    createSecureContext(pair);
    if (!keyFits(pair)) throw new Error("The key is another certificate's.");
  } catch {
    throw new RefixError(`${certFile} and ${keyFile} are not a PEM certificate and its own key without a passphrase.`);
  }
  return { ...pair, advice: [] };
}

function keyFits({ cert, key }: Pair): boolean {
  return new X509Certificate(cert).checkPrivateKey(createPrivateKey(key));
}

/** The pair at `<stem>.crt` and `<stem>.key`, if it is good for `host` until tomorrow at least. */
function storedPair(stem: string, host: string): Pair | undefined {
  try {
    const pair = { cert: readPem(`${stem}.crt`), key: readPem(`${stem}.key`) };
    const parsed = new X509Certificate(pair.cert);
    const coversHost = (isIP(host) ? parsed.checkIP(host) : parsed.checkHost(host)) !== undefined;
    return coversHost && Date.parse(parsed.validTo) > Date.now() + DAY && keyFits(pair) ? pair : undefined;
  } catch {
    return undefined;
  }
}

/** It is no authority, so trusting it vouches for no other site. */
async function generatePair(stem: string, host: string): Promise<Pair> {
  const { generate } = await import("selfsigned");
  const names = [...new Set([host, "localhost", "127.0.0.1", "::1"])];
  const { cert, private: key } = await generate([{ name: "commonName", value: `Refix on ${host}`.slice(0, 64) }], {
    algorithm: "sha256",
    keySize: 2048,
    notAfterDate: new Date(Date.now() + LIFETIME),
    extensions: [
      { name: "basicConstraints", cA: false },
      { name: "extKeyUsage", serverAuth: true },
      {
        name: "subjectAltName",
        altNames: names.map((name) => (isIP(name) ? { type: 7, ip: name } : { type: 2, value: name })),
      },
    ],
  });
  try {
    mkdirSync(dirname(stem), { recursive: true, mode: 0o700 });
    writeFileSync(`${stem}.key`, key, { mode: 0o600 });
    writeFileSync(`${stem}.crt`, cert);
  } catch (error) {
    throw new RefixError(
      `cannot keep a certificate in ${dirname(stem)}: ${reasonOf(error)}. Use --cert and --key, or --http.`,
    );
  }
  return { cert, key };
}

function trustAdvice(file: string): string[] {
  const commands: Partial<Record<string, string>> = {
    win32: `certutil -user -addstore Root "${file}"`,
    darwin: `security add-trusted-cert -r trustRoot -p ssl -k ~/Library/Keychains/login.keychain-db "${file}"`,
  };
  return [
    `The certificate is self-signed: ${file}`,
    "Excel loads the add-in only if this machine trusts it. Refix has not changed what is trusted. To trust it, once:",
    `  ${commands[process.platform] ?? "import that file in your browser's certificate settings."}`,
    "For the workbench alone, use --http and no certificate is needed.",
  ];
}

/** Office's development certificate if there is one; else our own, kept so that it need be trusted only once. */
export async function findCertificate(host: string, home: string): Promise<Certificate> {
  const officeStem = join(home, ".office-addin-dev-certs", "localhost");
  const office = storedPair(officeStem, host);
  if (office) return { ...office, advice: [`The certificate is Office's for development: ${officeStem}.crt`] };
  const stem = join(home, ".refix", host.replaceAll(":", "-"));
  return { ...(storedPair(stem, host) ?? (await generatePair(stem, host))), advice: trustAdvice(`${stem}.crt`) };
}
