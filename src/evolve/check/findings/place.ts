import type { Descriptor, FieldDescriptor } from "../../../descriptor/types.js";
import type { Flow } from "../schema/flow.js";
import { nameOf } from "../schema/spelling.js";
import { pathOf } from "../schema/version.js";
import type { Pair } from "../trial/trial.js";
import type { Entry } from "../types.js";
import type { Cause } from "./cause.js";

export type Place = Pick<Entry, "path" | "file" | "line" | "side">;

/** An entry before the options say whether it fails. */
export type Draft<T extends Entry> = Omit<T, "against" | "fails">;

/** The place of `subject`, shown at `at` in the new version or, without that, at itself in the old one. */
export function placeOf(flow: Flow, subject: Descriptor, at: Descriptor | undefined): Place {
  const path = pathOf(subject);
  return at
    ? { path, ...flow.next.placeOf(at), side: "new" }
    : { path, ...flow.old.placeOf(subject), side: "old" };
}

export function placeOfCause(
  flow: Flow,
  pair: Pair,
  { fields, values }: Pick<Cause, "fields" | "values">,
): Place {
  const [oldField, newField] = flow.oldAndNew(...fields);
  if (values) {
    const [oldValue, newValue] = flow.oldAndNew(...values);
    const [oldEnum, newEnum] = [oldField, newField].map((field) => (field!.mapValue ?? field!).enum!);
    if (flow.isOneType(oldEnum!, newEnum!))
      return placeOf(flow, (newValue ?? oldValue)!, newValue ?? newEnum);
    // The field went over to another enum, which is not at fault.
    const place = placeOfCause(flow, pair, { fields });
    return { ...place, path: `${place.path}.${(newValue ?? oldValue)!.name}` };
  }
  const field = (newField ?? oldField)!;
  const [oldType, newType] = flow.oldAndNew(pair.writer, pair.reader);
  if (pair.steps.length === 0) return placeOf(flow, field, newField ?? newType);
  const way = pair.steps.map((step): FieldDescriptor => flow.oldAndNew(...step)[1]);
  const named = way.filter(({ containingMessage }, index) => index === 0 || !containingMessage.isMapEntry);
  const at = flow.isOneType(oldType, newType) ? (newField ?? newType) : named[0];
  const path = [named[0]!.fullName, ...[...named.slice(1), field].map(nameOf)].join(".");
  return { ...placeOf(flow, field, at), path };
}
