import {
  Edition,
  type FeatureSet,
  FeatureSet_EnumType,
  FeatureSet_FieldPresence,
  FeatureSet_JsonFormat,
  FeatureSet_MessageEncoding,
  FeatureSet_RepeatedFieldEncoding,
  FeatureSet_Utf8Validation,
  type FieldDescriptorProto,
  FieldDescriptorProto_Label,
  FieldDescriptorProto_Type,
  type FileDescriptorProto,
} from "../gen/google/protobuf/descriptor_pb.js";

// The only place that tells proto2, proto3 and editions apart. Everything else asks for a feature.

/** The features that decide how data is written and read. */
export interface Features {
  readonly fieldPresence: FeatureSet_FieldPresence;
  readonly enumType: FeatureSet_EnumType;
  readonly repeatedFieldEncoding: FeatureSet_RepeatedFieldEncoding;
  readonly utf8Validation: FeatureSet_Utf8Validation;
  readonly messageEncoding: FeatureSet_MessageEncoding;
  readonly jsonFormat: FeatureSet_JsonFormat;
}

const NAMES = [
  "fieldPresence",
  "enumType",
  "repeatedFieldEncoding",
  "utf8Validation",
  "messageEncoding",
  "jsonFormat",
] as const;

/** A file's edition, or `undefined` if its syntax or edition is not one that we know. */
export function editionOf({ syntax, edition }: FileDescriptorProto): Edition | undefined {
  if (!syntax || syntax === "proto2") return Edition.EDITION_PROTO2;
  if (syntax === "proto3") return Edition.EDITION_PROTO3;
  const isKnown =
    edition === Edition.EDITION_UNSTABLE ||
    (edition! >= Edition.EDITION_PROTO2 && edition! <= Edition.EDITION_2026);
  return syntax === "editions" && isKnown ? edition : undefined;
}

export function defaultFeatures(edition: Edition): Features {
  const isProto2 = edition === Edition.EDITION_PROTO2;
  const isProto3 = edition === Edition.EDITION_PROTO3;
  return Object.freeze({
    fieldPresence: isProto3 ? FeatureSet_FieldPresence.IMPLICIT : FeatureSet_FieldPresence.EXPLICIT,
    enumType: isProto2 ? FeatureSet_EnumType.CLOSED : FeatureSet_EnumType.OPEN,
    repeatedFieldEncoding: FeatureSet_RepeatedFieldEncoding[isProto2 ? "EXPANDED" : "PACKED"],
    utf8Validation: isProto2 ? FeatureSet_Utf8Validation.NONE : FeatureSet_Utf8Validation.VERIFY,
    messageEncoding: FeatureSet_MessageEncoding.LENGTH_PREFIXED,
    jsonFormat: isProto2 ? FeatureSet_JsonFormat.LEGACY_BEST_EFFORT : FeatureSet_JsonFormat.ALLOW,
  });
}

/** Shares the parent's object unless something is set. */
export function inheritFeatures(parent: Features, own: Partial<FeatureSet> | undefined): Features {
  if (own === undefined || NAMES.every((name) => !own[name])) return parent;
  return Object.freeze(Object.fromEntries(NAMES.map((name) => [name, own[name] || parent[name]]))) as never;
}

/** Adds what proto2 and proto3 say with labels, groups and `[packed]`. */
export function fieldFeatures(parent: Features, proto: FieldDescriptorProto): Features {
  let features = inheritFeatures(parent, proto.options?.features);
  if (proto.label === FieldDescriptorProto_Label.LABEL_REQUIRED) {
    features = inheritFeatures(features, { fieldPresence: FeatureSet_FieldPresence.LEGACY_REQUIRED });
  }
  if (proto.type === FieldDescriptorProto_Type.TYPE_GROUP) {
    features = inheritFeatures(features, { messageEncoding: FeatureSet_MessageEncoding.DELIMITED });
  }
  const packed = proto.options?.packed;
  if (packed === undefined) return features;
  return inheritFeatures(features, {
    repeatedFieldEncoding: FeatureSet_RepeatedFieldEncoding[packed ? "PACKED" : "EXPANDED"],
  });
}

export function hasOptionalKeyword(edition: Edition, proto: FieldDescriptorProto): boolean {
  const isOptional = (proto.label ?? 1) === FieldDescriptorProto_Label.LABEL_OPTIONAL;
  return (
    proto.proto3Optional === true ||
    (edition === Edition.EDITION_PROTO2 && isOptional && proto.oneofIndex === undefined)
  );
}
