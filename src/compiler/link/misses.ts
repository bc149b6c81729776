import { error } from "../diagnostics/log.js";
import { TYPE_KEYWORDS } from "../field-types.js";
import { quote } from "../names.js";
import { builtinFileDefining } from "./builtins.js";
import type { Definition, Scope } from "./elements.js";
import { descend, isExtension, isType, type Miss, type Resolver } from "./resolver.js";

/** What other languages call a type, and what it is here. */
const TYPE_ALIASES = new Map([
  ["int", "int32"],
  ["integer", "int32"],
  ["short", "int32"],
  ["uint", "uint32"],
  ["long", "int64"],
  ["ulong", "uint64"],
  ["boolean", "bool"],
  ["str", "string"],
  ["number", "double"],
  ["float32", "float"],
  ["float64", "double"],
]);

const SUITS: Record<Miss["wanted"], (definition: Definition) => boolean> = {
  type: isType,
  message: ({ kind }) => kind === "message",
  option: isExtension,
  extension: isExtension,
};

/** Reports each name that did not resolve, with the likeliest reason. */
export function explainMisses(resolver: Resolver): void {
  for (const miss of resolver.misses) {
    const { place, wanted, name } = miss;
    const code = SUITS[wanted] === isExtension ? "unknown_option" : "unknown_type";
    error(place, code, `${wanted} ${quote(name)} ${explanation(miss, resolver)}`);
  }
}

function explanation(miss: Miss, resolver: Resolver): string {
  const { place, wanted, name, scope } = miss;
  resolver.lookup(name, scope, wanted === "type");
  const { hidden, deadEnd } = resolver;
  const fullName = name.replace(/^\./, "");
  const outer = deadEnd && descend(resolver.root, fullName.split("."));
  if (outer && resolver.canSee(outer)) {
    return `is read as ${quote(`${deadEnd.fullName}.${name}`)}, which is not defined; did you mean ${quote(`.${name}`)}?`;
  }
  const home = hidden && hidden.kind !== "package" ? hidden.file.name : builtinFileDefining(fullName);
  if (home !== undefined) {
    const state =
      hidden?.file && resolver.optionFiles.has(hidden.file)
        ? "imported for its options only"
        : "not imported";
    return `is defined in ${quote(home)}, which is ${state}; did you mean to add \`import ${quote(home)};\`?`;
  }
  const meant = wanted === "type" ? TYPE_ALIASES.get(name.toLowerCase()) : undefined;
  const inFull = meant ?? (place.log.wantsSuggestions ? qualified(miss, resolver) : undefined);
  if (inFull !== undefined) return `is not defined; did you mean ${quote(inFull)}?`;
  return `is not defined${place.log.suggest(name, alternatives(miss, resolver))}`;
}

/** The full name of something in the file or its imports that has this name, but in another scope. */
function qualified({ wanted, name }: Miss, resolver: Resolver): string | undefined {
  const last = name.slice(name.lastIndexOf(".") + 1);
  for (const file of [...resolver.files, ...resolver.optionFiles]) {
    for (const element of file.elements) {
      if (element.kind === "file" || element.kind === "range" || element.name !== last) continue;
      if (SUITS[wanted](element) && resolver.canSee(element)) return element.fullName;
    }
  }
  return undefined;
}

/** The names that differ from the missing one in their last part only, and would resolve. */
function* alternatives({ wanted, name, scope }: Miss, resolver: Resolver): Iterable<string> {
  const prefix = name.slice(0, name.lastIndexOf(".") + 1);
  const scopes: (Definition | undefined)[] = [];
  if (prefix.length > 1) scopes.push(resolver.lookup(prefix.slice(0, -1), scope));
  else
    for (let level: Scope | undefined = prefix ? resolver.root : scope; level; level = level.scope)
      scopes.push(level);
  for (const level of scopes) {
    for (const [candidate, member] of level && "members" in level ? level.members : []) {
      if (SUITS[wanted](member) && resolver.canSee(member)) yield prefix + candidate;
    }
  }
  if (wanted === "type") yield* TYPE_KEYWORDS.keys();
}
