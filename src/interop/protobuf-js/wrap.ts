import { checkObject } from "../../message/input.js";
import type { DynamicMessage } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { chooseType, type WrapOptions, WrappedType } from "../wrapped-type.js";
import { isType, type JsType, nameOf } from "./reflection.js";
import { registryFromProtobufJs } from "./registry.js";

/** A `Type` of protobuf.js, or generated code with the same two functions: a class from `pbjs`, or from ts-proto. */
export interface ProtobufJsType<Foreign> {
  encode(message: never): { finish(): Uint8Array };
  decode(input: Uint8Array): Foreign;
}

/**
 * Puts tagwire's tools on the messages of a protobuf.js type, and converts them both ways. Generated code carries
 * no schema, so it needs the option `type`.
 */
export function wrapProtobufJs<Foreign, T = DynamicMessage>(
  source: ProtobufJsType<Foreign>,
  options: WrapOptions<T> = {},
): WrappedType<Foreign, T> {
  if (typeof source?.encode !== "function" || typeof source.decode !== "function") {
    throw invalidType("a message type of protobuf.js or ts-proto", source);
  }
  const reflected = isType(source) ? source : undefined;
  const [type, registry] = chooseType(options, reflected && nameOf(reflected), () =>
    registryFromProtobufJs(reflected!),
  );
  const inputOf = reflected ? readerKeepingUnknown(reflected) : (bytes: Uint8Array) => bytes;
  const { fromObject } = source as { fromObject?: unknown };
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (cause) {
      const reason = `the other library refuses this ${type.typeName}: ${(cause as Error)?.message}`;
      throw new ProtobufError("invalid_type", reason, { cause });
    }
  };
  return new WrappedType(type, registry, {
    takesPartial: false,
    toBinary(message) {
      checkObject(message);
      // `encode` would write the name of an enum's value, as proto-loader gives it, as zero.
      const exact = () => (fromObject ? (source as object as WithFromObject).fromObject(message) : message);
      return attempt(() => source.encode(exact() as never).finish());
    },
    fromBinary: (bytes) => attempt(() => source.decode(inputOf(bytes))),
  });
}

interface WithFromObject {
  fromObject(object: object): object;
}

interface Probe {
  setup(): Probe;
  decode(input: object): unknown;
}

/**
 * protobuf.js keeps unknown fields only for a `Reader` that is told to, and a type does not show its library's
 * `Reader`. So a throwaway type decodes a nested message, and gives away the reader that it passes down.
 */
function readerKeepingUnknown({ root }: JsType): (bytes: Uint8Array) => Uint8Array {
  const Root = root.constructor as object as { fromJSON(json: object): { lookupType(name: string): Probe } };
  const probe = Root.fromJSON({ nested: { P: { fields: { p: { type: "P", id: 1 } } } } })
    .lookupType("P")
    .setup();
  const { decode } = probe;
  let Reader: new (bytes: Uint8Array) => Uint8Array;
  probe.decode = (reader) => (Reader = reader.constructor as typeof Reader);
  decode.call(probe, Uint8Array.of(10, 0));
  return (bytes) => Object.assign(new Reader(bytes), { discardUnknown: false });
}
