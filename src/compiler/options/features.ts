import { defaultFeatures } from "../../descriptor/features.js";
import {
  Edition,
  type FeatureSet,
  FeatureSet_ProtoLimitsFeature_EnforceProtoLimits as Limits,
  FeatureSet_EnforceNamingStyle as Style,
  FeatureSet_VisibilityFeature_DefaultSymbolVisibility as Visibility,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { error } from "../diagnostics/log.js";
import type { Element, FileElement } from "../link/elements.js";
import { atOption } from "../link/places.js";
import { quote } from "../names.js";

/** The features that decide how data is written, and those that only the compiler asks for. */
export function editionDefaults(edition: Edition): FeatureSet {
  const since = <T>(in2026: T, in2024: T, before: T): T =>
    edition >= Edition.EDITION_2026 ? in2026 : edition >= Edition.EDITION_2024 ? in2024 : before;
  return {
    ...defaultFeatures(edition),
    enforceNamingStyle: since(Style.STYLE2026, Style.STYLE2024, Style.STYLE_LEGACY),
    defaultSymbolVisibility: since(Visibility.STRICT, Visibility.EXPORT_TOP_LEVEL, Visibility.EXPORT_ALL),
    enforceProtoLimits:
      edition >= Edition.EDITION_2026 ? Limits.PROTO_LIMITS2026 : Limits.LEGACY_NO_EXPLICIT_LIMITS,
  };
}

/** Gives each element the features of its parent, overridden by its own. The file starts with its edition's. */
export function resolveFeatures(file: FileElement): void {
  for (const element of file.elements) {
    const parent =
      element.kind === "file" ? file : (element.kind === "field" && element.oneof) || element.parent;
    const own = element.proto.options?.features;
    element.features = own ? override(element, parent.features, own) : parent.features;
  }
}

function override(element: Element, inherited: FeatureSet, own: FeatureSet): FeatureSet {
  if (element.file.edition < Edition.EDITION_2023) {
    error(
      atOption(element, "features"),
      "not_in_edition",
      "features can be set in editions only, not in proto2 or proto3",
    );
    return inherited;
  }
  const features = { ...inherited };
  for (const [name, value] of Object.entries(own)) {
    if (typeof value !== "number") continue;
    if (value !== 0) Object.assign(features, { [name]: value });
    else {
      const feature = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
      error(
        atOption(element, "features"),
        "invalid_feature",
        `feature ${quote(feature)} cannot be set to its unknown value`,
      );
    }
  }
  return features;
}
