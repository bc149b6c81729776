import { beforeAll, expect, test } from "vitest";
import { bundleSizes } from "../../scripts/bundle-sizes.js";

let ours;
let protobufJs;
beforeAll(async () => {
  [ours, protobufJs] = await bundleSizes(["tagwire", "protobuf.js"]);
});

test("a bundle that encodes and decodes is at most half of protobuf.js's smallest", () => {
  expect(ours.gzipped).toBeLessThanOrEqual(protobufJs.gzipped / 2);
});

test("it holds no linker, JSON or text code", () => {
  const paths = ours.modules.map(([path]) => path);
  expect(paths).toContain("dist/message/decode.js");
  const others = paths.filter((path) => !/^dist\/(?:wire|message|runtime)\//.test(path));
  expect(others.sort()).toEqual(["<stdin>", "person_pb.ts"]);
});
