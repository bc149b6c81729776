import { once } from "node:events";
import { status as Status } from "@grpc/grpc-js";
import type { History } from "../evolve/versions/types.js";
import { describeThrown, invalidHistory } from "../evolve/versions/version-error.js";
import type { Result, Translator } from "../gen/tagwire/translator/v1/translator_pb.js";
import { type Health, HealthCheckResponse_ServingStatus as Serving } from "../gen/translator/health_pb.js";
import { RpcError } from "../grpc/rpc-error.js";
import type { ServiceHandlers } from "../grpc/server.js";
import type { MessageInit } from "../message/shape.js";
import type { ProtobufError } from "../wire/error.js";
import { MAX_BATCH_MESSAGES } from "./limits.js";

export function translatorHandlers(
  histories: readonly History[],
  maxBytes: number,
): ServiceHandlers<typeof Translator> {
  const byName = new Map<string, History>();
  for (const history of histories) {
    if (history?.kind !== "history")
      throw invalidHistory("histories must be a list of results of defineVersions");
    if ((byName.get(history.name) ?? history) !== history) {
      throw invalidHistory(`two histories are called ${history.name}: give one a name of its own`);
    }
    byName.set(history.name, history);
  }
  return {
    translate({ history: name, targetVersion, messages, stampField }) {
      const history = byName.get(name);
      if (history === undefined) {
        const details = `it has no history ${JSON.stringify(name.slice(0, 200))}`;
        throw new RpcError(Status.NOT_FOUND, details);
      }
      if (stampField !== 0 && stampField !== history.stampField) {
        const details = `its history has the stamp in field ${history.stampField}, not ${stampField}`;
        throw new RpcError(Status.FAILED_PRECONDITION, details);
      }
      if (messages.length > MAX_BATCH_MESSAGES) {
        throw new RpcError(Status.RESOURCE_EXHAUSTED, `a call takes at most ${MAX_BATCH_MESSAGES} messages`);
      }
      return { results: messages.map((bytes) => translateOne(history, bytes, targetVersion, maxBytes)) };
    },
    listHistories: () => ({
      histories: [...byName.values()].map(({ name, versions, stampField }) => ({
        name,
        versions,
        stampField,
      })),
    }),
  };
}

function translateOne(
  history: History,
  bytes: Uint8Array,
  version: number,
  maxBytes: number,
): MessageInit<Result> {
  try {
    return {
      outcome: { case: "message", value: history.translate(bytes, version, { maxBytes, aliasBuffer: true }) },
    };
  } catch (error) {
    // Not `instanceof`: the history may come from another copy of this package.
    const { code, reason, path } = Object(error) as Partial<ProtobufError>;
    const value =
      code && reason ? { code, reason, path } : { code: "step_failed", reason: describeThrown(error) };
    return { outcome: { case: "failure", value } };
  }
}

/** Reports `services`, and the server as a whole, as serving until `stopping` aborts. */
export function healthHandlers(
  services: readonly string[],
  stopping: AbortSignal,
): ServiceHandlers<typeof Health> {
  const isKnown = (service: string) => service === "" || services.includes(service);
  return {
    check({ service }) {
      if (!isKnown(service)) throw new RpcError(Status.NOT_FOUND, "unknown service");
      return { status: stopping.aborted ? Serving.NOT_SERVING : Serving.SERVING };
    },
    async *watch({ service }, { signal }) {
      if (!stopping.aborted) yield { status: isKnown(service) ? Serving.SERVING : Serving.SERVICE_UNKNOWN };
      if (!stopping.aborted) await once(stopping, "abort", { signal });
      if (isKnown(service)) yield { status: Serving.NOT_SERVING };
    },
  };
}
