export { type LoadProtosOptions, loadProtos } from "../node/load-protos.js";
