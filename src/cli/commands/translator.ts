import { createSecureContext } from "node:tls";
import type { ServerCredentials } from "@grpc/grpc-js";
import { type Command, InvalidArgumentError, Option } from "commander";
import { readBytes } from "../../node/source-tree.js";
import { isLocal, parseAddress } from "../../translator/address.js";
import { DEFAULT_MAX_MESSAGE_BYTES } from "../../translator/limits.js";
import { collect } from "../collect.js";
import { CommandError, ExitCode } from "../exit.js";
import { importHistories, positiveInteger } from "../versions/flags.js";

interface Flags {
  module: string[];
  listen: string;
  socketMode?: number;
  tlsCert?: string;
  tlsKey?: string;
  tlsClientCa?: string;
  insecure?: boolean;
  maxBytes: number;
}

export function register(program: Command): void {
  const example =
    "\nExample:\n  tagwire translator serve --module history.js --listen unix:/run/app/translator.sock";
  program
    .command("translator")
    .description("the service that translates between versions of messages")
    .addHelpText("after", example)
    .command("serve")
    .description("serve version histories over gRPC, until SIGTERM or SIGINT")
    .requiredOption("--module <file>", "a JavaScript module that exports histories; repeat for more", collect)
    .requiredOption("--listen <address>", "unix:PATH, HOST:PORT, or a port on 127.0.0.1", checkAddress)
    .option("--socket-mode <octal>", "the permissions of a Unix socket (default: 600)", octalMode)
    .option("--tls-cert <file>", "the server's certificate chain, in PEM")
    .option("--tls-key <file>", "its private key, in PEM")
    .option("--tls-client-ca <file>", "accept only clients with a certificate from this authority")
    .addOption(
      new Option("--insecure", "serve other machines with no TLS").conflicts([
        "tlsCert",
        "tlsKey",
        "tlsClientCa",
      ]),
    )
    .option("--max-bytes <count>", "the largest message", positiveInteger, DEFAULT_MAX_MESSAGE_BYTES)
    .addHelpText("after", example)
    .action(serve);
}

async function serve(flags: Flags): Promise<void> {
  const { listen, socketMode, maxBytes } = flags;
  const credentials = await credentialsOf(flags);
  const histories = [];
  for (const file of flags.module) histories.push(...(await importHistories(file)));
  const { serveTranslator } = await import("../../translator/server.js");
  const server = await serveTranslator({ histories, listen, credentials, socketMode, maxBytes });
  const stopped = new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));
  const served = histories.map(({ name, versions }) => `${name}: versions ${versions.join(", ")}`);
  console.log([...served, `listening on ${server.address}`].join("\n"));
  await stopped;
  await server.close();
  // A module may have left a timer or a connection open.
  process.exit(ExitCode.done);
}

/** grpc-js is loaded here and not at the top, which would slow down `tagwire --help`. */
async function credentialsOf({
  listen,
  tlsCert,
  tlsKey,
  tlsClientCa,
  insecure,
}: Flags): Promise<ServerCredentials> {
  const grpc = await import("@grpc/grpc-js");
  if ((tlsCert ?? tlsKey ?? tlsClientCa) === undefined) {
    if (insecure || isLocal(parseAddress(listen))) return grpc.ServerCredentials.createInsecure();
    const advice = "give --tls-cert and --tls-key, or --insecure";
    throw new CommandError(`other machines can reach ${listen}: ${advice}`, ExitCode.badUsage);
  }
  if (!tlsCert || !tlsKey)
    throw new CommandError("TLS needs both --tls-cert and --tls-key", ExitCode.badUsage);
  const [cert, key] = [readPem(tlsCert), readPem(tlsKey)];
  const ca = tlsClientCa === undefined ? null : readPem(tlsClientCa);
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new CommandError(`cannot use ${tlsCert} with ${tlsKey}: ${(error as Error).message}`);
  }
  return grpc.ServerCredentials.createSsl(ca, [{ cert_chain: cert, private_key: key }], ca !== null);
}

function readPem(file: string): Buffer {
  const content = Buffer.from(readBytes(file));
  if (!content.includes("-----BEGIN ")) throw new CommandError(`${file} is not a PEM file`);
  return content;
}

function checkAddress(text: string): string {
  try {
    parseAddress(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

function octalMode(text: string): number {
  if (/^0?[0-7]{3}$/.test(text)) return Number.parseInt(text, 8);
  throw new InvalidArgumentError("Expected three octal digits, such as 660.");
}
