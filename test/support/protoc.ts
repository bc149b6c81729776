import { readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../node_modules/protoc/", import.meta.url));
const assets: { arch: string; platform: string; executable: string }[] = JSON.parse(
  readFileSync(path.join(root, "assets.json"), "utf8"),
);
const asset = assets.find(({ arch, platform }) => arch === process.arch && platform === process.platform);

/** The real protoc for this platform. */
export const PROTOC = path.join(root, "bin", asset?.executable ?? "protoc");
/** The import path of the `google/protobuf` files that come with it. */
export const PROTOC_INCLUDE = path.join(root, "include");
