import { ProtobufError } from "../../wire/error.js";

/** A top-level declaration. */
export interface Unit {
  readonly fullName: string;
  readonly packageName: string;
  readonly edition: string;
  readonly uses: Unit[];
}

/**
 * Names a file for each declaration, since a root does not keep its files. A package gets one file for each
 * edition in it, and is cut into more only where its files would otherwise import each other.
 */
export function assignFiles(units: readonly Unit[]): Map<Unit, string> {
  const stems = new Map(units.map((unit) => [unit, stemOf(unit)]));
  const ranks = hasCycle(stems) ? rankAcrossStems(stems) : undefined;
  return new Map(
    units.map((unit) => [unit, `${stems.get(unit)}${ranks?.get(unit) ? `.${ranks.get(unit)}` : ""}.proto`]),
  );
}

function stemOf({ packageName, edition }: Unit): string {
  return packageName === "" ? edition : `${packageName.replaceAll(".", "/")}/${edition}`;
}

/** Takes away stems that import none of the rest. Any that are left import each other. */
function hasCycle(stems: ReadonlyMap<Unit, string>): boolean {
  const imports = new Map([...stems.values()].map((stem) => [stem, new Set<string>()]));
  const importers = new Map([...imports.keys()].map((stem) => [stem, new Set<string>()]));
  for (const [unit, stem] of stems) {
    for (const imported of unit.uses.map((used) => stems.get(used)!).filter((other) => other !== stem)) {
      imports.get(stem)!.add(imported);
      importers.get(imported)!.add(stem);
    }
  }
  const free = [...imports.keys()].filter((stem) => imports.get(stem)!.size === 0);
  for (const stem of free) {
    for (const importer of importers.get(stem)!) {
      const left = imports.get(importer)!;
      if (left.delete(stem) && left.size === 0) free.push(importer);
    }
  }
  return free.length < imports.size;
}

/** The most times that a chain of uses, starting at each declaration, passes from one stem to another. */
function rankAcrossStems(stems: ReadonlyMap<Unit, string>): Map<Unit, number> {
  const ranks = new Map([...stems.keys()].map((unit) => [unit, 0]));
  const users = new Map([...stems.keys()].map((unit): [Unit, Unit[]] => [unit, []]));
  for (const unit of stems.keys()) for (const used of unit.uses) users.get(used)!.push(unit);
  const changed = new Set(stems.keys());
  for (const used of changed) {
    changed.delete(used);
    for (const user of users.get(used)!) {
      const rank = ranks.get(used)! + (stems.get(user) === stems.get(used) ? 0 : 1);
      if (rank <= ranks.get(user)!) continue;
      if (rank > stems.size) {
        const reason = `${user.fullName} leads to types of different packages or editions that hold each other, which no .proto files can declare`;
        throw new ProtobufError("import_cycle", reason);
      }
      ranks.set(user, rank);
      changed.add(user);
    }
  }
  return ranks;
}
