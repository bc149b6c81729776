import * as es from "@bufbuild/protobuf";
import { encode } from "tagwire";
import { wrapProtobufEs, wrapProtobufJs } from "tagwire/interop";
import { describe, expect, test } from "vitest";
import { protoc } from "../support/protoc.js";
import { succeed } from "../support/workspace.js";
import { loadInProtobufEs, loadInProtobufJs } from "./libraries.js";
import { folder } from "./support.js";

const TEXT = `
  full_name: "Ada" age: 0 email: "ada@example.com" card { number: "4111" brand: "visa" }
  old_cards { key: -1 value { number: "5500" } } credit { }
  attachment { [type.googleapis.com/shop.Card] { number: "3400" brand: "amex" } }`;

const withProtoc = (mode, input) => succeed(protoc(folder, [`--${mode}=shop.Customer`, "shop.proto"], input));

const JsCustomer = loadInProtobufJs().lookupType("shop.Customer");
const CustomerSchema = loadInProtobufEs().getMessage("shop.Customer");

describe.each([
  {
    name: "protobuf.js",
    wrapped: wrapProtobufJs(JsCustomer),
    read: (bytes) => JsCustomer.decode(bytes),
    write: (message) => JsCustomer.encode(message).finish(),
  },
  {
    name: "protobuf-es",
    wrapped: wrapProtobufEs(CustomerSchema),
    read: (bytes) => es.fromBinary(CustomerSchema, bytes),
    write: (message) => es.toBinary(CustomerSchema, message),
  },
])("on the messages of $name", ({ wrapped, read, write }) => {
  // Only the other library and protoc make and look at these messages.
  const parse = (text) => read(withProtoc("encode", text).bytes);
  const print = (message) => withProtoc("decode", write(message)).stdout;
  const expectMessage = (message, text) => expect(print(message)).toBe(print(parse(text)));
  const ada = parse(TEXT);

  test("text", () => {
    expectMessage(wrapped.fromText(TEXT), TEXT);
    expectMessage(ada, wrapped.toText(ada));
    expect(wrapped.toText(ada)).toContain("[type.googleapis.com/shop.Card]");
  });

  test("reflection", () => {
    const view = wrapped.reflect(ada);
    expect([view.has("age"), view.get("age"), view.has("phone")]).toEqual([true, 0, false]);
    view.clear("age");
    view.set("phone", "");
    expectMessage(wrapped.fromTagwire(view.message), TEXT.replace("age: 0", 'phone: ""'));
  });

  test("masks", () => {
    expectMessage(wrapped.project(ada, ["age", "card.brand"]), 'age: 0 card { brand: "visa" }');
    const updated = wrapped.applyMask(ada, parse('full_name: "Grace" email: "x"'), ["full_name", "age"]);
    expectMessage(updated, TEXT.replace('"Ada" age: 0', '"Grace"'));
    expect(wrapped.diffMask(ada, updated)).toEqual(["full_name", "age"]);
    expectMessage(ada, TEXT);
  });

  test("redaction, by debug_redact and by a custom option, inside Any too", () => {
    const redacted = wrapped.redact(ada, { option: wrapped.registry.extension("shop.personal") });
    expectMessage(redacted, TEXT.replace(/(?:number|email): "[^"]*"/g, ""));
  });

  test("any change, through the tagwire form", () => {
    const edited = wrapped.edit(ada, (customer) => {
      customer.credit = undefined;
    });
    expectMessage(edited, TEXT.replace("credit { }", ""));
    expect(encode(wrapped.type, wrapped.toTagwire(ada))).toEqual(withProtoc("encode", TEXT).bytes);
  });
});
