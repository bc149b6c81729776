import { defineVersions } from "tagwire/evolve";
import { Event as EventV1 } from "./gen/v1/event_pb.js";
import { Event } from "./gen/v2/event_pb.js";

export const events = defineVersions([
  { version: 1, type: EventV1 },
  { version: 2, type: Event, up: (old) => ({ f: BigInt(old.f) }), down: (next) => ({ f: String(next.f) }) },
]);
