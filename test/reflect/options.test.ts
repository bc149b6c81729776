import { encode } from "tagwire";
import { compile } from "tagwire/compiler";
import { getOption, loadDescriptorSet, Registry, toDescriptorProto, toDescriptorSet } from "tagwire/reflect";
import { FileDescriptorProto, FileDescriptorSet } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { CODECS, errorOf, loadInEachCodec } from "../support/codecs.js";

const SOURCES = {
  "options.proto": `syntax = "proto2"; package acme; import "google/protobuf/descriptor.proto";
    message Rule { optional int64 max = 1; optional bytes salt = 2; extensions 10 to 20; }
    extend Rule { optional string note = 10; }
    extend google.protobuf.FieldOptions {
      optional bool secret = 5000 [default = true]; optional Rule rule = 5001; repeated string tags = 5002;
    }
    ${["File", "Message", "Oneof", "Enum", "EnumValue", "Service", "Method"]
      .map((kind) => `extend google.protobuf.${kind}Options { optional string on${kind} = 5000; }`)
      .join("\n")}`,
  "user.proto": `syntax = "proto3"; package acme; import "options.proto"; option (onFile) = "file";
    message User {
      option (onMessage) = "message";
      string name = 1;
      string token = 2 [(secret) = false, (tags) = "a", (tags) = "b", (rule) = { max: 5 salt: "x" [acme.note]: "n" }];
      oneof id { option (onOneof) = "oneof"; int32 number = 3 [deprecated = true]; }
    }
    enum Role { option (onEnum) = "enum"; NONE = 0 [(onEnumValue) = "value"]; }
    service Users { option (onService) = "service"; rpc Get(User) returns (User) { option (onMethod) = "method"; } }`,
};
const registries = await loadInEachCodec(SOURCES);

describe.each(CODECS)("%s", (codec) => {
  const registry = registries[codec];
  const user = registry.findDescriptor("acme.User");
  const [name, token, number] = user.fields;

  test("every kind of declaration has custom options", () => {
    const [role, users] = [registry.findDescriptor("acme.Role"), registry.findDescriptor("acme.Users")];
    expect([
      getOption(user.file, "acme.onFile"),
      getOption(user, "(acme.onMessage)"),
      getOption(user.oneofs[0], ".acme.onOneof"),
      getOption(role, registry.extension("acme.onEnum")),
      getOption(role.values[0], registry.findDescriptor("acme.onEnumValue")),
      getOption(users, "acme.onService"),
      getOption(users.methods[0], "acme.onMethod"),
    ]).toEqual(["file", "message", "oneof", "enum", "value", "service", "method"]);
  });

  test("an unset option is undefined, and one set to false is false", () => {
    expect([name, token, number].map((field) => getOption(field, "acme.secret"))).toEqual([
      undefined,
      false,
      undefined,
    ]);
    expect(getOption(name, "acme.tags")).toBeUndefined();
    expect(getOption(token, "other.option")).toBeUndefined();
  });

  test("a value is a copy, with the extensions inside it read", () => {
    const rule = { max: 5n, salt: Uint8Array.of(120), $extensions: { "acme.note": "n" } };
    getOption(token, "acme.rule").salt.fill(0);
    getOption(token, "acme.tags").pop();
    expect(getOption(token, "acme.rule")).toEqual(rule);
    expect(getOption(token, "acme.tags")).toEqual(["a", "b"]);
  });

  test("the option of another kind of declaration is an error", () => {
    expect(errorOf(() => getOption(user, "acme.secret"))).toMatchObject({
      code: "unknown_extension",
      path: "[acme.secret]",
    });
    expect(errorOf(() => getOption(user, user)).code).toBe("invalid_type");
    expect(errorOf(() => getOption({}, "acme.secret")).code).toBe("invalid_type");
  });

  test("descriptors go back to the protos that they came from", () => {
    const expected = compile(SOURCES).files.at(-1);
    const proto = toDescriptorProto(user.file);
    expect(encode(FileDescriptorProto, { ...proto, sourceCodeInfo: undefined })).toEqual(
      encode(FileDescriptorProto, expected),
    );
    proto.messageType[0].field.pop();
    expect(toDescriptorProto(user)).toEqual(expected.messageType[0]);
    const set = toDescriptorSet(registry.messageType("acme.User"));
    expect(set.file.map(({ name }) => name)).toEqual([
      "google/protobuf/descriptor.proto",
      "options.proto",
      "user.proto",
    ]);
    const again = loadDescriptorSet(encode(FileDescriptorSet, set)).findDescriptor("acme.User");
    expect(getOption(again, "acme.onMessage")).toBe("message");
  });
});

test("an option from `import option` is found in the registry that the file was loaded into", () => {
  const { files } = compile({
    "options.proto": SOURCES["options.proto"],
    "new.proto": `edition = "2024"; import option "options.proto"; message M { option (acme.onMessage) = "hi"; }`,
  });
  expect(getOption(new Registry().load(files).findDescriptor("M"), "acme.onMessage")).toBe("hi");
});
