import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { fromJsonString, toJsonString } from "../../../json/index.js";
import { decode } from "../../../message/decode.js";
import { encode } from "../../../message/encode.js";
import type { DynamicMessage } from "../../../message/shape.js";
import { typeOf } from "../../../reflect/type-of.js";
import { fromText } from "../../../text/from-text.js";
import { toText } from "../../../text/to-text.js";
import { ProtobufError } from "../../../wire/error.js";
import { Flow } from "../schema/flow.js";
import { jsonKeyOf } from "../schema/spelling.js";
import type { Version } from "../schema/version.js";
import type { Encoding } from "../types.js";
import { printSample, type Sample, toSample } from "./sample.js";

export type Data = Uint8Array | string;

/** A writer's message type and the reader's type that takes its data. */
export interface Ends {
  readonly writer: MessageDescriptor;
  readonly reader: MessageDescriptor;
}

export type Trip =
  | { data: Data; error: { message: string }; read?: undefined; message?: undefined }
  | { data: Data; error?: undefined; read: Sample; message: DynamicMessage };

/** The result of `action`, or the `ProtobufError` that it throws. */
export function attempt<Result>(action: () => Result): Result | ProtobufError {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProtobufError) return error;
    throw error;
  }
}

/** A flow in one encoding. It moves samples with the real codecs, so no rule of a format is stated twice. */
export class Channel {
  readonly flow: Flow;
  readonly encoding: Encoding;
  readonly strictJson: boolean;

  constructor(flow: Flow, encoding: Encoding, strictJson: boolean) {
    this.flow = flow;
    this.encoding = encoding;
    this.strictJson = strictJson;
  }

  /** Gives `undefined` for a message that the writer cannot serialize. */
  send({ writer, reader }: Ends, sample: Sample, allowPartial: boolean): Trip | undefined {
    const { flow } = this;
    const data = this.dataOf(writer, sample, allowPartial);
    if (data === undefined) return undefined;
    const message = attempt(() => this.read(flow.reader, reader, data, allowPartial));
    if (message instanceof ProtobufError) return { data, error: message };
    return { data, message, read: toSample(reader, message, flow.reader.registry) };
  }

  dataOf(type: MessageDescriptor, sample: Sample, allowPartial: boolean): Data | undefined {
    const { writer } = this.flow;
    const data = attempt(() => this.write(writer, type, build(writer, type, sample), allowPartial));
    return data instanceof ProtobufError ? undefined : data;
  }

  write(
    { registry }: Version,
    type: MessageDescriptor,
    message: DynamicMessage,
    allowPartial: boolean,
  ): Data {
    const options = { registry, allowPartial };
    if (this.encoding === "binary") return encode(typeOf(type), message, options);
    if (this.encoding === "text") return toText(typeOf(type), message, options);
    return toJsonString(typeOf(type), message, options);
  }

  read({ registry }: Version, type: MessageDescriptor, data: Data, allowPartial: boolean): DynamicMessage {
    const options = { registry, allowPartial };
    if (typeof data !== "string") return decode(typeOf(type), data, options);
    if (this.encoding === "text") return fromText(typeOf(type), data, options);
    return fromJsonString(typeOf(type), data, { ...options, ignoreUnknownFields: !this.strictJson });
  }

  /** The field of `message` that this encoding hands `field`'s data to, whatever it stands for. */
  target(field: FieldDescriptor, message: MessageDescriptor, version = this.flow.reader) {
    const isBinary = this.encoding === "binary";
    const key = this.encoding === "json" ? jsonKeyOf(field) : field.textName;
    const found = isBinary
      ? message.fieldByNumber(field.number)
      : this.encoding === "json"
        ? (message.fieldByJsonName(key) ?? message.fieldByName(key))
        : (message.fieldByName(key) ?? message.fields.find(({ textName }) => textName === key));
    if (found || message.extensionRanges.length === 0) return found;
    return version.registry
      .extensionsOf(message.fullName)
      .find((each) =>
        isBinary ? each.number === field.number : [each.textName, jsonKeyOf(each)].includes(key),
      );
  }
}

/** A flow remembers which fields correspond, which takes a pass over a whole message to work out. */
const plainFlows = new WeakMap<Version, WeakMap<Version, Flow>>();

/** From one version to another, with no declared renames. */
export function channelBetween(writer: Version, reader: Version, encoding: Encoding): Channel {
  const flows = plainFlows.get(writer) ?? new WeakMap<Version, Flow>();
  const flow = flows.get(reader) ?? new Flow("backward", writer, reader);
  plainFlows.set(writer, flows.set(reader, flow));
  return new Channel(flow, encoding, false);
}

/** From one version to itself. */
export function channelWithin(version: Version, encoding: Encoding): Channel {
  return channelBetween(version, version, encoding);
}

/** A message is made from the very text that a witness shows. */
export function build({ registry }: Version, type: MessageDescriptor, sample: Sample): DynamicMessage {
  return fromText(typeOf(type), printSample(sample), { registry, allowPartial: true });
}
