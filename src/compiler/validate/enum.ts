import { Edition } from "../../gen/google/protobuf/descriptor_pb.js";
import { decodeRawFields } from "../../wire/raw-fields.js";
import { decodeUtf8 } from "../../wire/utf8.js";
import { WireType } from "../../wire/wire-type.js";
import { error, warning } from "../diagnostics/log.js";
import type { EnumElement, EnumValueElement } from "../link/elements.js";
import { atName, atOption, atOptionPath } from "../link/places.js";
import { isClosed, valueNumbered } from "../link/queries.js";
import { quote } from "../names.js";
import { findOption } from "../parse/option.js";
import { atNumber, validateReservations } from "./numbers.js";

/** The number of the option `(pb.enumvalue.json)`, whose first field is the value's name in JSON. */
const JSON_OPTION = 998;

export function validateEnum(element: EnumElement): void {
  const { values, fullName, file } = element;
  if (!values[0]) {
    if (!file.lacksMembers)
      error(atName(element), "empty_enum", `enum ${quote(fullName)} needs at least one value`);
  } else if (values[0].number !== 0 && !isClosed(element) && !file.lacksMembers) {
    error(
      atNumber(values[0]),
      "first_enum_value",
      `the first value of the open enum ${quote(fullName)} must be 0`,
    );
  }
  validateReservations(element);
  validateAliases(element);
  validateStrippedNames(element);
  if (values.some(({ optionFields }) => optionFields?.some(({ number }) => number === JSON_OPTION))) {
    validateJsonNames(element);
  }
}

function validateAliases(element: EnumElement): void {
  const { values, fullName } = element;
  const allowAlias = element.proto.options?.allowAlias;
  const ascends = values.every((value, i) => i === 0 || value.number > values[i - 1]!.number);
  const aliases = ascends ? [] : values.filter((value) => valueNumbered(element, value.number) !== value);
  const isIdle = allowAlias === false || (allowAlias && aliases.length === 0 && !element.file.lacksMembers);
  if (isIdle && findOption(element.statements, "allow_alias")) {
    const reason = allowAlias ? "no two of its values share a number" : "false is the default";
    const message = `"allow_alias" has no effect on ${quote(fullName)}, since ${reason}`;
    error(atOption(element, "allow_alias"), "invalid_option", message);
  }
  for (const alias of allowAlias ? [] : aliases) {
    const first = valueNumbered(element, alias.number)!;
    const message = `number ${alias.number} of ${quote(alias.fullName)} is already used by ${quote(first.name)}; for an alias, set "option allow_alias = true;"`;
    error(atNumber(alias), "duplicate_number", message, [atNumber(first), "the first use is here"]);
  }
}

/** Generators may drop the enum's name from the front of a value and change its case, so that must be safe. */
function validateStrippedNames(element: EnumElement): void {
  const prefix = element.name.replaceAll("_", "").toLowerCase();
  const isLenient =
    element.file.edition === Edition.EDITION_PROTO2 &&
    element.proto.options?.deprecatedLegacyJsonFieldConflicts;
  const seen = new Map<string, EnumValueElement>();
  for (const value of element.values) {
    const key = strippedName(value.name.toLowerCase(), prefix);
    const other = seen.get(key);
    if (!other) seen.set(key, value);
    else if (other.name !== value.name && other.number !== value.number) {
      const message = `${quote(value.fullName)} and ${quote(other.name)} are the same name without their case and the enum's prefix`;
      (isLenient ? warning : error)(atName(value), "enum_name_conflict", message, [
        atName(other),
        "the other value is here",
      ]);
    }
  }
}

/** Two lower-case names give the same result exactly if they are the same in PascalCase, without the prefix. */
function strippedName(name: string, prefix: string): string {
  let at = 0;
  let matched = 0;
  for (; at < name.length && matched < prefix.length; at++) {
    if (name[at] === prefix[matched]) matched++;
    else if (name[at] !== "_") break;
  }
  while (name[at] === "_") at++;
  const rest = matched === prefix.length && at < name.length ? name.slice(at) : name;
  return rest.replace(/^_+|_(?![a-z])/g, "");
}

function validateJsonNames(element: EnumElement): void {
  const owners = new Map<string, EnumValueElement>();
  const names = new Map(element.values.map((value) => [value, customJsonName(value)]));
  for (const [value, custom] of names) {
    const place = () => atOptionPath(value, [JSON_OPTION]);
    const fail = (fault: string) =>
      error(place(), "invalid_json_name", `the JSON name of ${quote(value.fullName)} ${fault}`);
    const first = valueNumbered(element, value.number)!;
    if (names.get(first) !== custom) fail(`must be that of ${quote(first.name)}, since it is an alias`);
    if (custom?.includes("\0")) fail("holds U+0000");
    const asNumber = /^[\t-\r ]*[-+]?\d+[\t-\r ]*$/.test(custom ?? "") ? Number(custom) : value.number;
    if (asNumber !== value.number && (asNumber | 0) === asNumber)
      fail(`would be read as the number ${asNumber}`);
    for (const name of custom === undefined ? [value.name] : [value.name, custom]) {
      const other = owners.get(name);
      if (!other) owners.set(name, value);
      else if (other.number !== value.number) {
        const message = `${quote(value.fullName)} and ${quote(other.name)} both have the JSON name ${quote(name)}`;
        error(place(), "json_name_conflict", message, [atName(other), "the other value is here"]);
      }
    }
  }
}

function customJsonName({ optionFields = [] }: EnumValueElement): string | undefined {
  let name: string | undefined;
  for (const option of optionFields) {
    if (option.number !== JSON_OPTION || option.wireType !== WireType.LengthDelimited) continue;
    name ??= "";
    try {
      for (const { number, wireType, value } of decodeRawFields(option.value)) {
        if (number === 1 && wireType === WireType.LengthDelimited)
          name = decodeUtf8(value, 0, value.length, false);
      }
    } catch {
      // Malformed options are reported with the rest of the value's options.
    }
  }
  return name;
}
