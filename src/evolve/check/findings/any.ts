import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { encode } from "../../../message/encode.js";
import { typeOf } from "../../../reflect/type-of.js";
import { build, type Channel } from "../trial/channel.js";
import { packed } from "../trial/probes.js";
import { sampleOf } from "../trial/sample.js";
import { type Pair, smallestMessage, wholeMessage, witnessOf } from "../trial/trial.js";
import type { Finding } from "../types.js";
import { type Draft, placeOf } from "./place.js";

/**
 * An `Any` names the type that it holds, so a reader that lacks the name cannot unpack it. No schema says what an
 * `Any` holds: a renamed type is taken to be in any, and a deleted one in those of its own package. `lost` maps
 * each old type whose name is gone to its new form, if it has one.
 */
export function anyFindings(
  channel: Channel,
  pairs: readonly Pair[],
  lost: ReadonlyMap<MessageDescriptor, MessageDescriptor | undefined>,
): Draft<Finding>[] {
  const { flow, encoding } = channel;
  if (lost.size === 0) return [];
  const holders = pairs.flatMap((pair) => holdersIn(channel, pair).map((field) => ({ pair, field })));
  const byPackage = new Map(holders.map((holder) => [holder.field.file.package, holder] as const).reverse());
  return [...lost].flatMap(([old, renamed]): Draft<Finding>[] => {
    const type = flow.oldAndNew(old, renamed)[0];
    const holder = type && (byPackage.get(type.file.package) ?? (renamed && holders[0]));
    if (!holder || flow.reader.find("message", type.fullName)) return [];
    const { pair, field } = holder;
    const any = packed((field.mapValue ?? field).message!, type.fullName, smallestOf(channel, type));
    const sample = sampleOf(field, field.mapValue ? sampleOf(field.mapValue, any) : any);
    const whole = wholeMessage(channel, pair, { fields: [field], sample });
    const trip = channel.send(pair.root, whole, false);
    if (!trip) return [];
    const finding: Draft<Finding> = {
      code: renamed ? "any_type_renamed" : "any_type_removed",
      encoding,
      direction: flow.direction,
      effect: trip.error ? "rejected" : renamed ? "misread" : "ignored",
      ...placeOf(flow, renamed ?? old, renamed),
      message: `${old.fullName} is ${renamed ? `now ${renamed.fullName}` : "gone"}, and its name travels in an Any such as ${field.fullName}`,
      advice:
        "Keep a message under the old name. If this type is never packed in an Any, accept the finding.",
      witness: witnessOf(pair.root, whole, trip, [`there is no type ${type.fullName} to unpack`]),
    };
    return [finding];
  });
}

function holdersIn(channel: Channel, pair: Pair): FieldDescriptor[] {
  const { flow } = channel;
  const isAny = (field: FieldDescriptor | undefined) =>
    (field?.mapValue ?? field)?.message?.fullName === "google.protobuf.Any";
  return flow.writer.fieldsOf(pair.writer).filter((field) => {
    const target =
      isAny(field) && flow.writer.files.has(field.file) ? channel.target(field, pair.reader) : undefined;
    return isAny(target) && target!.isMap === field.isMap && target!.isList === field.isList;
  });
}

function smallestOf(channel: Channel, type: MessageDescriptor): Uint8Array {
  const { writer } = channel.flow;
  return encode(typeOf(type), build(writer, type, smallestMessage(channel, type)), {
    registry: writer.registry,
    allowPartial: true,
  });
}
