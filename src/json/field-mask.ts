import { camelCase } from "../message/layout.js";
import { malformed } from "../wkt/time.js";

function snakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The JSON form of a `FieldMask`. A path that would not read back the same is an error. */
export function formatFieldMask(paths: readonly string[]): string {
  return paths
    .map((path) => {
      const camel = camelCase(path);
      if (path !== "" && !path.includes(",") && snakeCase(camel) === path) return camel;
      throw malformed("a path that can be written in lowerCamelCase and read back", path);
    })
    .join(",");
}

export function parseFieldMask(text: string): string[] {
  if (text.includes("_")) throw malformed("paths in lowerCamelCase", text);
  return text
    .split(",")
    .filter((path) => path !== "")
    .map(snakeCase);
}
