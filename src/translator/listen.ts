import { once } from "node:events";
import { chmodSync, lstatSync, rmSync } from "node:fs";
import { type AddressInfo, connect, type Server } from "node:net";
import { isMainThread } from "node:worker_threads";
import { type Address, formatAddress, invalidAddress } from "./address.js";

/** Binds `listener`, and gives the address that it got. A socket file gets `socketMode`. */
export async function bind(listener: Server, address: Address, socketMode: number): Promise<Address> {
  try {
    if (address.kind === "tcp") {
      await once(listener.listen(address.port, address.host), "listening");
      return { ...address, port: (listener.address() as AddressInfo).port };
    }
    await removeDeadSocket(address.path);
    await once(listenPrivately(listener, address.path), "listening");
    chmodSync(address.path, socketMode);
    return address;
  } catch (error) {
    listener.close();
    throw invalidAddress(formatAddress(address), (error as Error).message);
  }
}

/** The file is made during the call, so no other user can connect even before its mode is set. */
function listenPrivately(listener: Server, path: string): Server {
  const umask = isMainThread ? process.umask(0o077) : undefined;
  try {
    // With no slash, Node would take a path of digits for a port.
    return listener.listen({ path: path.includes("/") ? path : `./${path}`, exclusive: true });
  } finally {
    if (umask !== undefined) process.umask(umask);
  }
}

/** A service that was killed leaves its socket behind. Anything else at the path is left alone. */
async function removeDeadSocket(path: string): Promise<void> {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats === undefined) return;
  if (!stats.isSocket()) throw new Error("a file that is not a socket is in the way");
  const probe = connect({ path });
  try {
    await once(probe, "connect");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ECONNREFUSED" && code !== "ENOENT") throw error;
    return rmSync(path, { force: true });
  } finally {
    probe.destroy();
  }
  throw new Error("another process is listening there");
}
