import type { Descriptor, FieldDescriptor, MethodDescriptor } from "./types.js";

/** What `console.log` shows: the declaration in schema form, one level deep. */
export function summarize(descriptor: Descriptor): string {
  const heading = `${descriptor.isPlaceholder ? "placeholder " : ""}${descriptor}`;
  const block = (lines: string[]) =>
    `${heading} {${lines.map((line) => `\n  ${line}`).join("")}${lines.length ? "\n" : ""}}`;
  switch (descriptor.kind) {
    case "file":
      return block(
        [...descriptor.messages, ...descriptor.enums, ...descriptor.extensions, ...descriptor.services].map(
          String,
        ),
      );
    case "message":
    case "oneof":
      return block(descriptor.fields.map(fieldLine));
    case "field":
    case "extension":
      return `${heading} { ${fieldLine(descriptor)} }`;
    case "enum":
      return block(descriptor.values.map(({ name, number }) => `${name} = ${number};`));
    case "enum_value":
      return `${heading} = ${descriptor.number}`;
    case "service":
      return block(descriptor.methods.map(methodLine));
    case "method":
      return `${heading} { ${methodLine(descriptor)} }`;
  }
}

/** A field's type as a schema spells it, such as `int32`, `demo.Person` or `map<string, bool>`. */
export function typeNameOf(field: FieldDescriptor): string {
  if (field.isMap) return `map<${typeNameOf(field.mapKey!)}, ${typeNameOf(field.mapValue!)}>`;
  return (field.message ?? field.enum)?.fullName ?? field.type;
}

/** A field as a schema declares it, without options: `repeated string tags = 4`. */
export function fieldSignature(field: FieldDescriptor): string {
  const label = field.isList
    ? "repeated "
    : field.isRequired
      ? "required "
      : field.hasOptionalKeyword
        ? "optional "
        : "";
  return `${label}${typeNameOf(field)} ${field.name} = ${field.number}`;
}

function fieldLine(field: FieldDescriptor): string {
  return `${fieldSignature(field)};${field.realOneof ? ` // oneof ${field.realOneof.name}` : ""}`;
}

function methodLine({ name, input, output, clientStreaming, serverStreaming }: MethodDescriptor): string {
  const stream = (streams: boolean) => (streams ? "stream " : "");
  return `rpc ${name}(${stream(clientStreaming)}${input.fullName}) returns (${stream(serverStreaming)}${output.fullName});`;
}
