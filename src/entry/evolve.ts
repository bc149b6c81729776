export { type FieldReplacement, type Phase, replacementOf } from "../evolve/migrate/replacement.js";
