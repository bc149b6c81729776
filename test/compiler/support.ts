import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { decode } from "tagwire";
import { FileDescriptorSet } from "tagwire/wkt";
import { expect } from "vitest";
import { protoc } from "../support/protoc.js";

/** Runs protoc in `folder`. `bytes` is the descriptor set, if it succeeds. */
export function protocSet(folder, args) {
  const output = path.join(folder, "protoc.binpb");
  const { status, stderr } = protoc(folder, ["-o", output, ...args]);
  return { stderr, bytes: status === 0 && existsSync(output) ? readFileSync(output) : undefined };
}

/** Compares bytes, but shows a difference as one between messages. */
export function expectSameSet(actual, expected) {
  if (Buffer.compare(actual, expected) === 0) return;
  expect(decode(FileDescriptorSet, actual)).toEqual(decode(FileDescriptorSet, expected));
  expect(Buffer.from(actual).toString("hex")).toBe(Buffer.from(expected).toString("hex"));
}
