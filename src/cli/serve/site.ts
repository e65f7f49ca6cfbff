import { readFileSync, realpathSync, statSync } from "node:fs";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { join, relative, sep } from "node:path";
import { TLSSocket } from "node:tls";
import sirv from "sirv";

/** The address in the manifest as it is built. */
const BUILT_ADDRESS = /https:\/\/localhost:3000(?=[/<"])/g;
const ADDIN = "/addin";
const HOST_HEADER = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

function answer(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

/** The path below `folder` of a file that really lies there, once links are followed, and is not hidden. */
function locate(folder: string, path: string): string | undefined {
  try {
    const file = realpathSync(join(folder, decodeURIComponent(path)));
    const root = realpathSync(folder);
    const steps = relative(root, file).split(sep);
    const isOwn = file.startsWith(root + sep) && steps.every((step) => !step.startsWith("."));
    return isOwn && statSync(file).isFile() ? `/${steps.map(encodeURIComponent).join("/")}` : undefined;
  } catch {
    return undefined;
  }
}

function serveFolder(folder: string): (path: string, request: IncomingMessage, response: ServerResponse) => void {
  // `dev` looks at the disk on each request, so a rebuild needs no restart.
  const send = sirv(folder, { dev: true, etag: true, extensions: [] });
  return (path, request, response) => {
    request.url = locate(folder, path.endsWith("/") ? `${path}index.html` : path);
    if (request.url === undefined) return answer(response, 404, "Not found.");
    // Nothing here is fetched in parts, and sirv throws on a backward range.
    delete request.headers.range;
    send(request, response);
  };
}

/** The manifest points back at the address by which it was fetched, the one address known to reach this server. */
function sendManifest(file: string, request: IncomingMessage, response: ServerResponse): void {
  const { host = "" } = request.headers;
  if (!HOST_HEADER.test(host)) return answer(response, 400, "The request names no valid host.");
  const origin = `${request.socket instanceof TLSSocket ? "https" : "http"}://${host}`;
  const manifest = readFileSync(file, "utf8").replace(BUILT_ADDRESS, origin);
  response.writeHead(200, { "Content-Type": "application/xml; charset=utf-8", "Cache-Control": "no-store" });
  response.end(manifest);
}

/** Serves `<built>/workbench` at the root and `<built>/addin` under /addin/. */
export function createSite(built: string): RequestListener {
  const sendWorkbench = serveFolder(join(built, "workbench"));
  const sendAddin = serveFolder(join(built, "addin"));

  const route: RequestListener = (request, response) => {
    const path = (request.url ?? "/").replace(/[?#].*/s, "");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Allow", "GET, HEAD, OPTIONS");
    // Excel on the web fetches functions.json from its own origin, after asking whether it may.
    if (path.startsWith(`${ADDIN}/`)) {
      response.setHeader("Access-Control-Allow-Origin", "*");
      response.setHeader("Access-Control-Allow-Headers", "*");
      response.setHeader("Access-Control-Allow-Private-Network", "true");
    }
    if (request.method === "OPTIONS") response.writeHead(204).end();
    else if (request.method !== "GET" && request.method !== "HEAD") answer(response, 405, "Files can only be read.");
    else if (path === "/manifest.xml" || path === `${ADDIN}/manifest.xml`) {
      sendManifest(join(built, "addin", "manifest.xml"), request, response);
    } else if (path.startsWith(`${ADDIN}/`)) sendAddin(path.slice(ADDIN.length), request, response);
    else sendWorkbench(path, request, response);
  };

  return (request, response) => {
    try {
      route(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else answer(response, 500, "The file could not be read. If a build is running, wait for it to end.");
    }
  };
}
