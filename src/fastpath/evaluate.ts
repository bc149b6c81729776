/** Set after the first refusal, so that a page raises one CSP report and not one for each type. */
let isEvalForbidden = false;
let evaluatedCount = 0;

export function mayEvaluate(): boolean {
  return !isEvalForbidden;
}

/** The value of emitted code that sees `helpers` as `$`, or `undefined` where `eval` is forbidden. */
export function evaluate(
  expression: string,
  helpers: object,
  constants: ReadonlyMap<string, unknown>,
): unknown {
  if (isEvalForbidden) return undefined;
  const source = [
    // V8 lets equal sources share their type feedback, which would slow both types.
    `"use strict"; // ${evaluatedCount++}`,
    "const $ = helpers;",
    ...[...constants.keys()].map((name, index) => `const ${name} = constants[${index}];`),
    `return ${expression};`,
  ].join("\n");
  let build: (helpers: object, constants: unknown[]) => unknown;
  try {
    build = new Function("helpers", "constants", source) as typeof build;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isEvalForbidden = !(error instanceof RangeError);
    return undefined;
  }
  return build(helpers, [...constants.values()]);
}
