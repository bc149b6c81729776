import {
  Edition,
  type FeatureSet,
  FeatureSet_FieldPresence,
  FeatureSet_RepeatedFieldEncoding,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { error, type Place } from "../diagnostics/log.js";
import type { FieldElement } from "../link/elements.js";
import { at, atOption, atType } from "../link/places.js";
import { hasPresence, isClosed, isMapEntry, isPackable, isRepeated } from "../link/queries.js";
import { quote } from "../names.js";
import { FieldPath } from "../source-info/paths.js";

export function validateEditionsField(field: FieldElement): void {
  const { label, type, options, defaultValue } = field.proto;
  const name = `field ${quote(field.fullName)}`;
  const replaced = (place: Place, old: string, feature: string) =>
    error(place, "not_in_edition", `${name} cannot use "${old}" in this edition; set features.${feature}`);
  if (label === Label.LABEL_REQUIRED)
    replaced(at(field, FieldPath.label), "required", "field_presence = LEGACY_REQUIRED");
  if (type === Type.TYPE_GROUP) replaced(at(field, FieldPath.type), "group", "message_encoding = DELIMITED");
  if (options?.packed !== undefined) replaced(atOption(field, "packed"), "packed", "repeated_field_encoding");
  if (options?.ctype !== undefined && field.file.edition >= Edition.EDITION_2024) {
    replaced(atOption(field, "ctype"), "ctype", "(pb.cpp).string_type");
  }
  if (type === undefined) return;

  if (!isRepeated(field) && !hasPresence(field)) {
    if (defaultValue !== undefined) {
      error(
        at(field, FieldPath.defaultValue),
        "invalid_default",
        `${name} has no presence, so it cannot have a default`,
      );
    }
    if (isClosed(field.enum)) {
      const message = `${name} has no presence, so it cannot use the closed enum ${quote(field.enum!.fullName)}`;
      error(atType(field), "closed_enum", message);
    }
  }
  // The key and value of a map have copies of its features, which need not suit them.
  if (!options?.features || isMapEntry(field.owner)) return;
  for (const [feature, reason] of misplacedFeatures(field, options.features)) {
    error(
      atOption(field, "features"),
      "invalid_feature",
      `${name} cannot set ${feature}, since it ${reason}`,
    );
  }
}

function* misplacedFeatures(
  field: FieldElement,
  own: FeatureSet,
): Iterable<[feature: string, reason: string]> {
  const isMap = isMapEntry(field.message);
  if (own.fieldPresence !== undefined) {
    if (field.oneof) yield ["field_presence", "is in a oneof"];
    else if (isRepeated(field)) yield ["field_presence", "is repeated"];
    else if (field.isExtension) {
      if (own.fieldPresence !== FeatureSet_FieldPresence.LEGACY_REQUIRED)
        yield ["field_presence", "is an extension"];
    } else if (field.message && own.fieldPresence === FeatureSet_FieldPresence.IMPLICIT) {
      yield ["field_presence to IMPLICIT", "is a message"];
    }
  }
  if (own.repeatedFieldEncoding !== undefined && !isRepeated(field))
    yield ["repeated_field_encoding", "is not repeated"];
  else if (own.repeatedFieldEncoding === FeatureSet_RepeatedFieldEncoding.PACKED && !isPackable(field)) {
    yield ["repeated_field_encoding to PACKED", "does not hold numbers, bools or enums"];
  }
  const holdsStrings = (isMap ? field.message!.fields : [field]).some(
    ({ proto }) => proto.type === Type.TYPE_STRING,
  );
  if (own.utf8Validation !== undefined && !holdsStrings) yield ["utf8_validation", "holds no strings"];
  if (own.messageEncoding !== undefined && (isMap || !field.message)) {
    yield ["message_encoding", isMap ? "is a map" : "is not a message"];
  }
}
