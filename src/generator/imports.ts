import { RESERVED_WORDS } from "./export-names.js";
import { stringLiteral } from "./literals.js";

interface Imported {
  local: string;
  isType: boolean;
}

/** The names in one module. Each import gets a local name that nothing else in the module uses. */
export class Imports {
  /** By module, then by exported name. */
  private readonly modules = new Map<string, Map<string, Imported>>();
  private readonly taken = new Set<string>();
  private readonly suffix: string;

  /** `suffix` ends every local name, for text that joins a module whose own names are not known. */
  constructor(suffix = "") {
    this.suffix = suffix;
  }

  /** `wanted`, or the nearest name that is free, which is then taken. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 1; this.taken.has(name) || RESERVED_WORDS.has(name); count++)
      name = `${wanted}$${count}`;
    this.taken.add(name);
    return name;
  }

  /** The local name of an export of the module `from`. */
  use(from: string, name: string, isType: boolean): string {
    const names = this.modules.get(from) ?? new Map<string, Imported>();
    this.modules.set(from, names);
    const imported = names.get(name) ?? { local: this.claim(name + this.suffix), isType };
    imported.isType &&= isType;
    names.set(name, imported);
    return imported.local;
  }

  /** An `import` statement for each module, sorted. */
  lines(): string[] {
    return [...this.modules].sort(byKey).map(([from, names]) => {
      const areTypes = [...names.values()].every(({ isType }) => isType);
      const list = [...names].sort(byKey).map(([name, { local, isType }]) => {
        return `${isType && !areTypes ? "type " : ""}${name === local ? name : `${name} as ${local}`}`;
      });
      return `import ${areTypes ? "type " : ""}{ ${list.join(", ")} } from ${stringLiteral(from)};`;
    });
  }
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

/** The specifier that reaches `to` from the module `from`. Both are slash-separated paths under one root. */
export function relativeSpecifier(from: string, to: string): string {
  const source = from.split("/").slice(0, -1);
  const target = to.split("/");
  while (source.length > 0 && target.length > 1 && source[0] === target[0]) {
    source.shift();
    target.shift();
  }
  return (source.length === 0 ? "./" : "../".repeat(source.length)) + target.join("/");
}
