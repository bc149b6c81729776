import type { Arbitrary } from "fast-check";
import { create } from "../message/copy.js";
import type { MessageType } from "../message/message-type.js";
import type { FastCheckModule } from "./fast-check.js";

/** For the well-known types whose JSON form holds only some of their values; `undefined` for any other type. */
export function wellKnownArbitrary(fc: FastCheckModule, type: MessageType): Arbitrary<object> | undefined {
  return validInput(fc, type.typeName)?.map((input) => create(type, input));
}

function validInput(fc: FastCheckModule, typeName: string): Arbitrary<object> | undefined {
  const nanos = fc.oneof(fc.constantFrom(0, 500_000_000, 1_000), fc.nat(999_999_999));
  switch (typeName) {
    case "google.protobuf.Timestamp":
      return fc.record({ seconds: fc.bigInt({ min: -62135596800n, max: 253402300799n }), nanos });
    case "google.protobuf.Duration":
      return fc
        .tuple(fc.bigInt({ min: 0n, max: 315576000000n }), nanos, fc.boolean())
        .map(([seconds, part, negative]) =>
          negative ? { seconds: -seconds, nanos: -part } : { seconds, nanos: part },
        );
    case "google.protobuf.FieldMask":
      return fc.record({ paths: fc.array(fc.constantFrom("a", "first_name", "a.b_c"), { maxLength: 3 }) });
    case "google.protobuf.Any":
      // A packed value would need a registry to be printed.
      return fc.constant({});
    case "google.protobuf.Value":
      return jsonValue(fc, 2);
    case "google.protobuf.ListValue":
      return fc.record({ values: fc.array(jsonValue(fc, 1), { maxLength: 3 }) });
    case "google.protobuf.Struct":
      return struct(fc, 1);
    default:
      return undefined;
  }
}

function struct(fc: FastCheckModule, depth: number): Arbitrary<object> {
  const entries = fc.array(fc.tuple(fc.string({ maxLength: 4 }), jsonValue(fc, depth)), { maxLength: 3 });
  return entries.map((made) => ({ fields: Object.fromEntries(made) }));
}

function jsonValue(fc: FastCheckModule, depth: number): Arbitrary<object> {
  const kinds: [string, Arbitrary<unknown>][] = [
    ["nullValue", fc.constant(0)],
    ["boolValue", fc.boolean()],
    ["numberValue", fc.double({ noNaN: true, noDefaultInfinity: true })],
    ["stringValue", fc.string()],
  ];
  if (depth > 0) {
    const list = fc.record({ values: fc.array(jsonValue(fc, depth - 1), { maxLength: 2 }) });
    kinds.push(["structValue", struct(fc, depth - 1)], ["listValue", list]);
  }
  return fc.oneof(...kinds.map(([name, values]) => values.map((value) => ({ kind: { case: name, value } }))));
}
