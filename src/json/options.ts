import type { WalkOptions } from "../message/options.js";

interface JsonOptions extends WalkOptions {
  /** Accept a message that lacks a `required` field. */
  allowPartial?: boolean | undefined;
}

export interface FromJsonOptions extends JsonOptions {
  /** Skip unknown fields, extensions and enum values instead of refusing them. */
  ignoreUnknownFields?: boolean | undefined;
}

export interface ToJsonOptions extends JsonOptions {
  /** Name fields as the schema does, not by their JSON names. */
  useProtoNames?: boolean | undefined;
  /** Write enum values as numbers. */
  enumsAsNumbers?: boolean | undefined;
  /** Also write the zeros, empty lists and empty maps of fields without presence. Unset fields are never written. */
  emitDefaults?: boolean | undefined;
}

export interface ToJsonStringOptions extends ToJsonOptions {
  /** Put each member on its own line, indented by this many spaces a level (at most 10). */
  indent?: number | undefined;
}
