// A file of messages, each behind its length: the form that `tagwire migrate` takes.

import { appendFileSync, readFileSync } from "node:fs";
import { Reader, Writer } from "tagwire/wire";

export function append(file: string, message: Uint8Array): void {
  appendFileSync(file, new Writer().byteString(message).finish());
}

export function* readAll(file: string): Generator<Uint8Array> {
  const bytes = readFileSync(file);
  const reader = new Reader(bytes);
  while (reader.position < bytes.length) yield reader.byteString();
}
