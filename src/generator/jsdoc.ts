import { fieldSignature } from "../descriptor/summary.js";
import type { Descriptor } from "../descriptor/types.js";

/** Text made safe for a comment: it cannot end the comment, or become a directive to a tool. */
export function commentText(text: string): string {
  return text
    .replace(/\*\//g, "*\\/")
    .replace(
      /@(?=protoc_insertion_point|ts-|jsx|internal|__|preserve|license|import|typedef|callback|template|overload|satisfies)/g,
      "\\@",
    )
    .replace(/#(?=__|\s*source(?:Mapping)?URL)/g, "\\#")
    .replace(/\p{Surrogate}/gu, "\ufffd");
}

/** A declaration's comments as JSDoc, with `@deprecated` and, for a field, its number and type in the schema. */
export function jsdoc(descriptor: Descriptor): string[] {
  const { leading, trailing } = descriptor.comments ?? {};
  const paragraphs = [
    leading,
    trailing,
    origin(descriptor),
    descriptor.isDeprecated ? "@deprecated" : undefined,
  ]
    .map((text) =>
      commentText(text ?? "")
        .replace(/^\s*\n/, "")
        .trimEnd(),
    )
    .filter((text) => text !== "");
  if (paragraphs.length === 0) return [];
  const lines = paragraphs
    .join("\n\n")
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => line.replace(/^ /, "").trimEnd());
  return lines.length === 1
    ? [`/** ${lines[0]} */`]
    : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

function origin(descriptor: Descriptor): string | undefined {
  const isField = descriptor.kind === "field" || descriptor.kind === "extension";
  return isField ? `\`${fieldSignature(descriptor)}\`` : undefined;
}
