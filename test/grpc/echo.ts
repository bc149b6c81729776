import { addService, createClient } from "tagwire/grpc";
import { loadProtos } from "tagwire/node";
import { workspace } from "../support/workspace.js";
import { connect, ECHO_SCHEMA, echoHandlers, serve } from "./support.js";

export const folder = workspace(ECHO_SCHEMA);
const registry = loadProtos(["echo/echo.proto"], { importPaths: [folder] });
export const Echo = registry.service("echo.Echo");
export const Note = registry.messageType("echo.Note");

/** A client of a new server, and what that server has `reported`. */
export async function start(handlers = echoHandlers, serverOptions = {}, clientOptions = {}) {
  const reported = [];
  const onError = (error, path) => reported.push({ error, path });
  const address = await serve((server) => addService(server, Echo, handlers, { onError, ...serverOptions }));
  return { client: createClient(Echo, connect(address), clientOptions), reported };
}
