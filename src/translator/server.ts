import { setMaxListeners } from "node:events";
import { createServer, type Socket } from "node:net";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import type { History } from "../evolve/versions/types.js";
import { Translator } from "../gen/tagwire/translator/v1/translator_pb.js";
import { Health } from "../gen/translator/health_pb.js";
import { addService } from "../grpc/server.js";
import { MAX_MESSAGE_BYTES } from "../wire/wire-type.js";
import { formatAddress, invalidAddress, isLocal, parseAddress } from "./address.js";
import { healthHandlers, translatorHandlers } from "./handlers.js";
import { BATCH_ROOM_BYTES, DEFAULT_MAX_MESSAGE_BYTES } from "./limits.js";
import { bind } from "./listen.js";

export interface TranslatorServerOptions {
  histories: readonly History[];
  /** `unix:PATH`, `HOST:PORT`, or a port on 127.0.0.1. Port 0 picks a free one. */
  listen: string;
  /** Needed for an address that other machines can reach. `ServerCredentials.createInsecure()` opts out of TLS. */
  credentials?: ServerCredentials | undefined;
  /** The permissions of a Unix socket. Default 0o600: its owner only. */
  socketMode?: number | undefined;
  /** The largest message to read or write. Default 4 MiB. */
  maxBytes?: number | undefined;
}

export interface TranslatorServer {
  /** Where it listens, as a client takes it. */
  readonly address: string;
  /** Reports itself as not serving, lets running calls finish for a few seconds, and removes its socket. */
  close(): Promise<void>;
}

const GRACE_MS = 3000;

/** Starts the translation service in this process. */
export async function serveTranslator(options: TranslatorServerOptions): Promise<TranslatorServer> {
  const { histories, credentials, socketMode = 0o600, maxBytes = DEFAULT_MAX_MESSAGE_BYTES } = options;
  const address = parseAddress(options.listen);
  if (!credentials && !isLocal(address)) {
    throw invalidAddress(
      options.listen,
      "other machines can reach it, so it needs TLS or an explicit choice of none",
    );
  }
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const server = new Server({
    "grpc.max_receive_message_length": Math.min(maxBytes + BATCH_ROOM_BYTES, MAX_MESSAGE_BYTES),
    "grpc.enable_channelz": 0,
  });
  addService(server, Translator, translatorHandlers(histories, maxBytes), { aliasBuffer: true });
  addService(server, Health, healthHandlers([Translator.typeName], stopping.signal));

  // grpc-js could listen by itself, but cannot make a socket file private from its first moment.
  const injector = server.createConnectionInjector(credentials ?? ServerCredentials.createInsecure());
  const sockets = new Set<Socket>();
  const listener = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
    injector.injectConnection(socket);
  });
  const bound = await bind(listener, address, socketMode);

  let closed: Promise<void> | undefined;
  const close = async () => {
    stopping.abort();
    const timer = setTimeout(() => {
      for (const socket of sockets) socket.destroy();
    }, GRACE_MS);
    server.tryShutdown(() => {});
    await new Promise((resolve) => listener.close(resolve));
    clearTimeout(timer);
  };
  return { address: formatAddress(bound), close: () => (closed ??= close()) };
}
