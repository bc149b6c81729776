import {
  FeatureSet_ProtoLimitsFeature_EnforceProtoLimits as Limits,
  FeatureSet_EnforceNamingStyle as Style,
  SymbolVisibility,
  FeatureSet_VisibilityFeature_DefaultSymbolVisibility as Visibility,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { error } from "../diagnostics/log.js";
import type { Element, EnumElement, FieldElement, MessageElement, OneofElement } from "../link/elements.js";
import { at, atName } from "../link/places.js";
import { fieldNamed, kindName } from "../link/queries.js";
import { quote } from "../names.js";
import { FilePath } from "../source-info/paths.js";

// The rules that editions turn on through features: naming style, size limits and strict visibility.

const TITLE = ["TitleCase", /^[A-Z][A-Za-z\d]*$/] as const;
const LOWER = ["lower_snake_case, with a letter after each underscore", /^[a-z][a-z\d_.]*$/] as const;
const UPPER = ["UPPER_SNAKE_CASE, with a letter after each underscore", /^[A-Z][A-Z\d_]*$/] as const;
const CASES = {
  file: LOWER,
  message: TITLE,
  field: LOWER,
  oneof: LOWER,
  enum: TITLE,
  value: UPPER,
  service: TITLE,
  method: TITLE,
};

export function validateStyle(element: Element): void {
  const { enforceNamingStyle, enforceProtoLimits, defaultSymbolVisibility } = element.features;
  if (enforceNamingStyle !== Style.STYLE_LEGACY) validateCase(element);
  if (enforceNamingStyle === Style.STYLE2026 && (element.kind === "field" || element.kind === "oneof")) {
    validateAccessorName(element);
  }
  if (enforceProtoLimits === Limits.PROTO_LIMITS2026) validateSize(element);
  if (
    defaultSymbolVisibility === Visibility.STRICT &&
    (element.kind === "message" || element.kind === "enum")
  ) {
    validateStrictVisibility(element);
  }
}

function validateCase(element: Element): void {
  const name = element.kind === "file" ? element.proto.package : element.name;
  if (element.kind === "range" || !name) return;
  const [style, pattern] = CASES[element.kind];
  if (pattern.test(name) && !/_(?![A-Za-z])/.test(name)) return;
  const [place, kind] =
    element.kind === "file"
      ? [at(element, FilePath.package), "package"]
      : [atName(element), kindName(element)];
  const message = `${kind} name ${quote(name)} must be ${style}; features.enforce_naming_style = STYLE_LEGACY allows it`;
  error(place, "naming_style", message);
}

/** Refuses a name that generated code could also use for something else. */
function validateAccessorName(element: FieldElement | OneofElement): void {
  const { name } = element;
  const owner = element.kind === "field" ? element.owner : element.parent;
  const sibling = [name.replace(/^(?:has|get|set|clear)_/, ""), name.replace(/_value$/, "")].find(
    (other) =>
      other !== name && owner && (fieldNamed(owner, other) || owner.members.get(other)?.kind === "oneof"),
  );
  if (sibling === undefined && name !== "descriptor") return;
  const clash = sibling === undefined ? "generated code" : `the code generated for ${quote(sibling)}`;
  const message = `the name ${quote(name)} can clash with ${clash}; features.enforce_naming_style = STYLE2024 allows it`;
  error(atName(element), "naming_style", message);
}

function validateSize(element: Element): void {
  function limit(members: readonly unknown[], max: number, what: string): void {
    if (members.length <= max) return;
    const optOut = "features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS allows it";
    error(
      atName(element),
      "limit_exceeded",
      `${quote(element.fullName)} has more than ${max} ${what}; ${optOut}`,
    );
  }
  if (element.kind === "enum") limit(element.values, 1700, "values");
  else if (element.kind === "oneof") limit(element.fields, 1200, "fields");
  else if (element.kind === "message") {
    limit(element.fields, 1500, "fields");
    limit(element.oneofs, 1000, "oneofs");
  }
}

function validateStrictVisibility(element: MessageElement | EnumElement): void {
  const { parent } = element;
  if (parent.kind === "file" || element.proto.visibility !== SymbolVisibility.VISIBILITY_EXPORT) return;
  if (element.kind === "enum" && isNamespace(parent)) return;
  const message = `${quote(element.fullName)} is nested, so it cannot be exported under STRICT visibility`;
  error(atName(element), "invalid_export", message);
}

/** A local top-level message that reserves every number exists only to hold enums. */
function isNamespace({ parent, proto: { visibility, reservedRange } }: MessageElement): boolean {
  const reservesAll =
    reservedRange.length === 1 &&
    reservedRange[0]!.start === 1 &&
    reservedRange[0]!.end === MAX_FIELD_NUMBER + 1;
  return parent.kind === "file" && visibility !== SymbolVisibility.VISIBILITY_EXPORT && reservesAll;
}
