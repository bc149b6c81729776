// old-program.ts FILE TRANSLATOR [NUMBER]: adds an event if a number is given, and prints the file.

import { createTranslatorClient } from "tagwire/translator";
import { Event } from "./gen/v1/event_pb.js";
import { events } from "./history-v1.js";
import { append, readAll } from "./log-file.js";

const [file = "", address = "", number] = process.argv.slice(2);
if (number) append(file, events.encode(Event, { f: number, who: "old" }));

const translator = createTranslatorClient({ address });
for (const result of await translator.decodeBatch(events, Event, readAll(file))) {
  console.log(result.ok ? result.value : `${result.error.message} [${result.error.code}]`);
  if (!result.ok) process.exitCode = 1;
}
