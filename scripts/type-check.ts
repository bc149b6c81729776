/** A tsconfig.json with every strict flag that generated code promises to pass, and no types of any platform. */
export function typeCheckConfig(include: readonly string[], overrides: object = {}): string {
  const compilerOptions = {
    target: "es2022",
    lib: ["es2022"],
    module: "nodenext",
    types: [],
    noEmit: true,
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    isolatedModules: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noImplicitReturns: true,
    noFallthroughCasesInSwitch: true,
    noPropertyAccessFromIndexSignature: true,
    allowUnreachableCode: false,
    declaration: true,
    ...overrides,
  };
  return JSON.stringify({ compilerOptions, include });
}
