import { didYouMean } from "../descriptor/suggest.js";
import { ProtobufError } from "../wire/error.js";

/** The parameters that a plugin takes, each as its default. A list gives the choices, with the default first. */
export type ParameterSpec = Readonly<Record<string, string | boolean | readonly [string, ...string[]]>>;

/** The value of each parameter. */
export type ParameterValues<Spec extends ParameterSpec> = {
  readonly [Name in keyof Spec]: Spec[Name] extends readonly (infer Choice)[]
    ? Choice
    : Spec[Name] extends boolean
      ? boolean
      : string;
};

/** Reads `a=1,b` as protoc passes it. In a name `-` stands for `_`, and the last value given wins. */
export function parseParameters<Spec extends ParameterSpec>(text: string, spec: Spec): ParameterValues<Spec> {
  const values = new Map(
    Object.entries(spec).map(([name, rule]) => [name, Array.isArray(rule) ? rule[0] : rule]),
  );
  for (const pair of text.split(",")) {
    if (pair.trim() === "") continue;
    const [key, ...rest] = pair.split("=") as [string, ...string[]];
    const name = values.has(key.trim()) ? key.trim() : key.trim().replaceAll("-", "_");
    if (!values.has(name)) {
      const hint = didYouMean(name, values.keys()) || `; there are ${Object.keys(spec).join(", ")}`;
      throw new ProtobufError("invalid_parameter", `there is no parameter ${JSON.stringify(key)}${hint}`);
    }
    values.set(name, parseValue(name, spec[name]!, rest.length > 0 ? rest.join("=") : undefined));
  }
  return Object.fromEntries(values) as ParameterValues<Spec>;
}

function parseValue(name: string, rule: ParameterSpec[string], text: string | undefined): string | boolean {
  if (typeof rule === "string") return text ?? "";
  const choices = typeof rule === "boolean" ? ["true", "false"] : rule;
  const choice = choices.find((each) => each === text || each === `.${text}`);
  if (typeof rule === "boolean" && (text === undefined || choice)) return choice !== "false";
  if (choice !== undefined) return choice;
  const reason = `the parameter ${name} takes ${choices.join(" or ")}, not ${JSON.stringify(text ?? "")}`;
  throw new ProtobufError("invalid_parameter", reason);
}

/** A line for each parameter, for `--help`. */
export function describeParameters(spec: ParameterSpec): string[] {
  return Object.entries(spec).map(([name, rule]) => {
    const form =
      typeof rule === "boolean" ? "true|false" : typeof rule === "string" ? "TEXT" : rule.join("|");
    return `${name}=${form} (default ${JSON.stringify(typeof rule === "object" ? rule[0] : rule)})`;
  });
}
