import type { MethodDescriptor } from "../../../descriptor/types.js";
import type { Flow } from "../schema/flow.js";
import type { Channel, Ends } from "../trial/channel.js";
import { smallestMessage, witnessOf } from "../trial/trial.js";
import type { Effect, Finding } from "../types.js";
import { type Draft, placeOf } from "./place.js";

const routeOf = (method: MethodDescriptor) => `/${method.parent.fullName}/${method.name}`;

/** Each of the writer's methods, with the reader's at the same path. A path is a name, so no rename helps. */
function methodsOf(flow: Flow) {
  return flow.writer.all("service").flatMap((service) => {
    const other = flow.reader.find("service", service.fullName);
    return service.methods.map((method) => [method, other?.methodByName(method.name), other] as const);
  });
}

/** The requests and responses of the methods that both versions have, whatever their types are called. */
export function methodEnds(flow: Flow): Ends[] {
  return methodsOf(flow).flatMap(([own, other]) =>
    other
      ? [
          { writer: own.input, reader: other.input },
          { writer: own.output, reader: other.output },
        ]
      : [],
  );
}

/** The writer of a request is the client, and the writer of a response is the server. */
export function serviceFindings(channel: Channel): Draft<Finding>[] {
  const { flow, encoding } = channel;
  const { direction } = flow;
  return methodsOf(flow).flatMap(([method, other, otherService]) => {
    const newMethod = flow.oldAndNew(method, other)[1];
    const finding = (
      code: string,
      effect: Effect,
      part: "input" | "output",
      texts: [string, string, string],
    ) => {
      const [message, advice, error] = texts;
      const ends = { writer: method[part], reader: method[part] };
      const sample = smallestMessage(channel, ends.writer);
      const data = channel.dataOf(ends.writer, sample, false);
      if (data === undefined) return [];
      const witness = {
        ...witnessOf(ends, sample, { data, error: { message: error } }),
        readerType: other?.[part].fullName ?? "",
        method: routeOf(method),
      };
      const place = placeOf(flow, method, newMethod ?? otherService);
      return [{ code, encoding, direction, effect, ...place, message, advice, witness }];
    };
    if (!other) {
      const error = `UNIMPLEMENTED: the server has no ${routeOf(method)}`;
      return direction === "backward"
        ? finding("method_removed", "rejected", "input", [
            `the method path ${routeOf(method)} is gone`,
            "Serve the old path until no client calls it. Its package and service are part of it.",
            error,
          ])
        : finding("method_added", "ignored", "input", [
            `the method path ${routeOf(method)} is new`,
            "Upgrade the servers before any client calls it.",
            error,
          ]);
    }
    return (["input", "output"] as const).flatMap((part) => {
      const flag = part === "input" ? "clientStreaming" : "serverStreaming";
      const noun = part === "input" ? "request" : "response";
      if (!method[flag] || other[flag]) return [];
      return finding(`${noun}_streaming_changed`, "rejected", part, [
        `its ${noun} is ${newMethod![flag] ? "now" : "no longer"} a stream`,
        "Keep the method as it was, and add another.",
        `sent twice in one call, where exactly one ${noun} is allowed`,
      ]);
    });
  });
}
