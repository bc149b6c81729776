export { exportName, moduleName } from "../generator/export-names.js";
export { commentText, jsdoc } from "../generator/jsdoc.js";
export { stringLiteral } from "../generator/literals.js";
export type { Lines, SourceFile } from "../generator/source-file.js";
export type { ParameterSpec, ParameterValues } from "../plugin/parameters.js";
export { callPlugin, definePlugin, type Plugin, type PluginContext } from "../plugin/plugin.js";
export { runPlugin } from "../plugin/run.js";
