import { once } from "node:events";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { RefixError } from "../../contract/errors";
import { errorCode, reasonOf } from "../systemError";
import type { Certificate } from "./certificate";

export interface Listening {
  readonly port: number;
  close(): void;
}

/** "localhost" means both loopback addresses: were only one held, a browser might reach another program on the other. */
export async function listen(
  site: RequestListener,
  host: string,
  port: number,
  certificate?: Certificate,
): Promise<Listening> {
  const servers: Server[] = [];
  const close = (): void => servers.forEach((server) => server.close().closeAllConnections());
  let taken = port;
  for (const address of host === "localhost" ? ["127.0.0.1", "::1"] : [host]) {
    const server = certificate ? createHttpsServer(certificate, site) : createHttpServer(site);
    try {
      await once(server.listen(taken, address), "listening");
    } catch (error) {
      const lacksIpv6 = servers.length > 0 && errorCode(error) !== "EADDRINUSE";
      if (lacksIpv6) break;
      close();
      throw new RefixError(`cannot serve on ${host}, port ${taken}: ${reasonOf(error)}.`);
    }
    servers.push(server);
    taken = (server.address() as AddressInfo).port;
  }
  return { port: taken, close };
}
