import { Edition, type FieldOptions_FeatureSupport } from "../../gen/google/protobuf/descriptor_pb.js";
import { error, type Place, warning } from "../diagnostics/log.js";
import type { EnumValueElement, FieldElement, FileElement } from "../link/elements.js";
import { atOption } from "../link/places.js";
import { editionName, quote } from "../names.js";

// `feature_support` gives the editions in which an option or one of its enum values can be used.

type Support = FieldOptions_FeatureSupport;

/** Checks that `file` may use an option's field or enum value. */
export function validateUse(
  used: FieldElement | EnumValueElement,
  file: FileElement,
  place: () => Place,
): void {
  const support = used.proto.options?.featureSupport;
  if (!support) return;
  const {
    editionIntroduced = 0,
    editionDeprecated,
    editionRemoved,
    deprecationWarning,
    removalError,
  } = support;
  const name = quote(used.fullName);
  if (file.edition < editionIntroduced) {
    error(place(), "not_in_edition", `${name} needs ${editionName(editionIntroduced)} or later`);
  } else if (editionRemoved !== undefined && file.edition >= editionRemoved) {
    const advice = removalError ? `: ${removalError}` : "";
    error(place(), "not_in_edition", `${name} was removed in ${editionName(editionRemoved)}${advice}`);
  } else if (editionDeprecated !== undefined && file.edition >= editionDeprecated && file.isInput) {
    const message = `${name} is deprecated since ${editionName(editionDeprecated)}: ${deprecationWarning}`;
    warning(place(), "deprecated_option", message);
  }
}

/** Checks the `feature_support` that a field or an enum value declares. */
export function validateSupport(element: FieldElement | EnumValueElement): void {
  const support = element.proto.options?.featureSupport;
  if (!support) return;
  const report = (subject: FieldElement | EnumValueElement, fault: string | undefined) => {
    if (fault)
      error(atOption(element, "feature_support"), "invalid_feature", `${quote(subject.fullName)} ${fault}`);
  };
  report(element, inconsistency(support));
  for (const value of (element.kind === "field" && element.enum?.values) || []) {
    const own = value.proto.options?.featureSupport;
    if (!own) continue;
    const merged = {
      ...support,
      ...Object.fromEntries(Object.entries(own).filter(([, part]) => part !== undefined)),
    };
    report(
      value,
      inconsistency(merged) ??
        (outlives(merged, support) ? `outlives ${quote(element.fullName)}` : undefined),
    );
  }
}

function inconsistency(support: Support): string | undefined {
  const {
    editionIntroduced: introduced = 0,
    editionDeprecated: deprecated,
    editionRemoved: removed,
  } = support;
  if ((deprecated === undefined) !== (support.deprecationWarning === undefined)) {
    return 'needs both "edition_deprecated" and "deprecation_warning", or neither';
  }
  if (deprecated !== undefined && deprecated < introduced) return "is deprecated before it is introduced";
  if (removed === undefined) {
    return support.removalError === undefined ? undefined : 'has a "removal_error" but no "edition_removed"';
  }
  if ((deprecated ?? 0) >= removed) return "must be deprecated before it is removed";
  if (removed < introduced) return "is removed before it is introduced";
  return removed !== introduced && support.removalError === undefined ? 'needs a "removal_error"' : undefined;
}

function outlives(value: Support, field: Support): boolean {
  return (
    (value.editionIntroduced ?? 0) < (field.editionIntroduced ?? 0) ||
    (value.editionRemoved ?? 0) > (field.editionRemoved ?? Edition.EDITION_MAX) ||
    (value.editionDeprecated ?? 0) > (field.editionDeprecated ?? Edition.EDITION_MAX)
  );
}
