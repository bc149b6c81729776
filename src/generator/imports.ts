import { quote } from "../fastpath/code.js";

/** The named imports of one module. Each gets a local name that nothing else in the module uses. */
export class Imports {
  /** By module, then by exported name. */
  private readonly locals = new Map<string, Map<string, string>>();
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  /** The local name of an export of the module `from`. */
  use(from: string, name: string): string {
    const names = this.locals.get(from) ?? new Map<string, string>();
    this.locals.set(from, names);
    let local = names.get(name);
    if (local === undefined) {
      local = name;
      for (let suffix = 1; this.taken.has(local); suffix++) local = `${name}$${suffix}`;
      this.taken.add(local);
      names.set(name, local);
    }
    return local;
  }

  /** An `import` statement for each module, sorted. */
  lines(): string[] {
    return [...this.locals].sort(byKey).map(([from, names]) => {
      const list = [...names]
        .sort(byKey)
        .map(([name, local]) => (name === local ? name : `${name} as ${local}`));
      return `import { ${list.join(", ")} } from ${quote(from)};`;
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
