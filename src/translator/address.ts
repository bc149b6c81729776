import { isIPv4, isIPv6 } from "node:net";
import { resolve } from "node:path";
import { ProtobufError } from "../wire/error.js";

export type Address =
  | { readonly kind: "unix"; readonly path: string }
  | { readonly kind: "tcp"; readonly host: string; readonly port: number };

/** The system would cut a longer path short, and use the wrong file. */
const MAX_SOCKET_PATH_BYTES = process.platform === "linux" ? 107 : 103;

/** Reads `unix:PATH`, `HOST:PORT`, or `PORT` or `:PORT`, which mean 127.0.0.1. */
export function parseAddress(text: string): Address {
  const unix = /^unix:(?:\/\/(?=\/))?(.+)$/s.exec(text);
  if (unix) {
    const absolute = resolve(unix[1]!);
    const path = [absolute, unix[1]!].find((each) => Buffer.byteLength(each) <= MAX_SOCKET_PATH_BYTES);
    if (path === undefined)
      throw invalidAddress(text, `a socket's path has at most ${MAX_SOCKET_PATH_BYTES} bytes`);
    return { kind: "unix", path };
  }
  const [, bracketed, name, port] = /^(?:(?:\[([^\]]+)\]|([\w.-]*)):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65535 || (bracketed && !isIPv6(bracketed))) {
    throw invalidAddress(text, "expected unix:PATH, HOST:PORT or PORT");
  }
  return { kind: "tcp", host: bracketed ?? (name || "127.0.0.1"), port: Number(port) };
}

export function formatAddress(address: Address): string {
  if (address.kind === "unix") return `unix:${address.path}`;
  return `${isIPv6(address.host) ? `[${address.host}]` : address.host}:${address.port}`;
}

/** True if only this machine can reach it. */
export function isLocal(address: Address): boolean {
  if (address.kind === "unix") return true;
  const { host } = address;
  return host === "localhost" || host === "::1" || (isIPv4(host) && host.startsWith("127."));
}

export function invalidAddress(address: string, reason: string): ProtobufError {
  return new ProtobufError("invalid_address", `cannot use the address ${address}: ${reason}`);
}
