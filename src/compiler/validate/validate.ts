import type { FileElement } from "../link/elements.js";
import type { OptionsTypeOf } from "../options/interpret.js";
import { validateEnum } from "./enum.js";
import { validateField } from "./field.js";
import { validateFile, validateService } from "./file.js";
import { validateSupport } from "./lifetimes.js";
import { validateMessage, validateOneof } from "./message.js";
import { validateOptions } from "./options.js";
import { validateStyle } from "./style.js";

/** Applies every rule to a linked file. Each rule passes over what an earlier error has left unresolved. */
export function validate(file: FileElement, optionsTypeOf: OptionsTypeOf): void {
  for (const element of file.elements) {
    if (element.kind === "field") validateField(element);
    else if (element.kind === "message") validateMessage(element);
    else if (element.kind === "oneof") validateOneof(element);
    else if (element.kind === "enum") validateEnum(element);
    else if (element.kind === "service") validateService(element);
    else if (element.kind === "file") validateFile(element);
    validateStyle(element);
    if (!element.optionFields) continue;
    if (element.kind === "field" || element.kind === "value") validateSupport(element);
    validateOptions(element, optionsTypeOf(element));
  }
}
