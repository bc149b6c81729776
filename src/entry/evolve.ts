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
export { defineMigrations } from "../evolve/migrate/define.js";
export { type FieldReplacement, type Phase, replacementOf } from "../evolve/migrate/replacement.js";
export type { FieldConversion, MigrationOptions, Migrations, PhaseOption } from "../evolve/migrate/types.js";
export { defineVersions } from "../evolve/versions/define.js";
export type {
  Changes,
  ConvertOptions,
  DeclaredLoss,
  History,
  HistoryOptions,
  VersionDefinition,
  VersionEncodeOptions,
} from "../evolve/versions/types.js";
export { VersionError } from "../evolve/versions/version-error.js";
