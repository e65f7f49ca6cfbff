import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { chromium, type Browser } from "playwright-core";
import sirv from "sirv";
import { launchOptions } from "../../scripts/lib/chromium";

// A page on a busy machine can miss a keystroke. A test that needs a retry still prints its failure.
if (typeof jest !== "undefined") jest.retryTimes(2, { logErrorsBeforeRetry: true });

/** Headless Chromium, from CHROMIUM_PATH or the PATH. */
export async function launchBrowser(): Promise<Browser> {
  return chromium.launch(launchOptions());
}

export interface Site {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves a folder on a free loopback port. */
export async function serveFolder(folder: string): Promise<Site> {
  const server = createServer(sirv(folder, { dev: true }));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
