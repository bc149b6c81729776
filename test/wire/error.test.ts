import { encode } from "tagwire";
import { fromJsonString } from "tagwire/json";
import { project } from "tagwire/mask";
import { Struct } from "tagwire/wkt";
import { expect, test } from "vitest";

const name = "x".repeat(5000);

test.each([
  ["a map key", () => encode(Struct, { fields: { [name]: 1 } }), `fields["${name}"]`],
  ["a mask path", () => project(Struct, {}, [name]), name],
  ["a JSON key", () => fromJsonString(Struct, `{"${name}":1e999}`), expect.stringMatching(/number_value$/)],
])("an error's message stays short for %s of any length", (_, fail, path) => {
  expect(fail).toThrow(expect.objectContaining({ path, message: expect.stringMatching(/^.{1,400}$/) }));
});
