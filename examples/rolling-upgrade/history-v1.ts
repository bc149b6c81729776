// The history as the old program shipped it. Version 2 did not exist yet.

import { defineVersions } from "tagwire/evolve";
import { Event } from "./gen/v1/event_pb.js";

export const events = defineVersions([{ version: 1, type: Event }]);
