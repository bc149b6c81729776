export { ProtobufError } from "../wire/error.js";
