// new-program.ts FILE [NUMBER]: adds an event if a number is given, and prints the file.

import { Event } from "./gen/v2/event_pb.js";
import { events } from "./history-v2.js";
import { append, readAll } from "./log-file.js";

const [file = "", number] = process.argv.slice(2);
if (number) append(file, events.encode(Event, { f: BigInt(number), who: "new" }));

for (const bytes of readAll(file)) console.log(events.decode(Event, bytes));
