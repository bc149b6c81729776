import { PROTOC, PROTOC_INCLUDE } from "../../scripts/references.js";
import { run } from "./workspace.js";

export { PROTOC, PROTOC_INCLUDE };

/** Runs the real protoc with `folder` as its working folder and first import path. */
export function protoc(folder, args, input) {
  return run(PROTOC, ["-I.", `-I${PROTOC_INCLUDE}`, ...args], { cwd: folder, input });
}
