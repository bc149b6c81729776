/*
 * A case is [outcome, a.proto, other files]. The outcome is "ok", "warning CODE", or the code of its errors.
 * protoc must agree on each: it accepts, warns or rejects.
 */

export const proto2 = (body) => `syntax = "proto2";\n${body}`;
export const proto3 = (body) => `syntax = "proto3";\n${body}`;
export const e2023 = (body) => `edition = "2023";\n${body}`;
export const e2024 = (body) => `edition = "2024";\n${body}`;
export const e2026 = (body) => `edition = "2026";\n${body}`;

export const DESCRIPTOR = 'import "google/protobuf/descriptor.proto";';

export const repeat = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join("\n");
