export { checkCompatibility } from "../evolve/check/check.js";
export { formatReport, type ReportFormat } from "../evolve/check/report/format.js";
export type {
  Acceptance,
  CheckOptions,
  CompatibilityReport,
  Direction,
  Effect,
  Encoding,
  Finding,
  MigrationStatus,
  Relay,
  Rollout,
  SchemaInput,
  SchemaVersion,
  Verdict,
  Warning,
  Witness,
} from "../evolve/check/types.js";
export { type FieldReplacement, type Phase, replacementOf } from "../evolve/migrate/replacement.js";
