/** Names that an object already answers to. A fixed list, so that generated code is the same on every engine. */
const OBJECT_MEMBERS = new Set([
  "__defineGetter__",
  "__defineSetter__",
  "__lookupGetter__",
  "__lookupSetter__",
  "__proto__",
  "constructor",
  "hasOwnProperty",
  "isPrototypeOf",
  "propertyIsEnumerable",
  "toJSON",
  "toLocaleString",
  "toString",
  "valueOf",
]);

/** Hands out names in order of priority: a name that is reserved or taken gets `$` until it is free. */
export class NameClaims {
  private readonly taken = new Set<string>();
  private readonly reserved: ReadonlySet<string> | undefined;

  constructor(reserved?: ReadonlySet<string>) {
    this.reserved = reserved;
  }

  claim(wanted: string): string {
    let name = OBJECT_MEMBERS.has(wanted) || this.reserved?.has(wanted) ? `${wanted}$` : wanted;
    while (this.taken.has(name)) name += "$";
    this.taken.add(name);
    return name;
  }
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function qualify(scope: string, name: string): string {
  return scope === "" ? name : `${scope}.${name}`;
}

/** `a.b` for `a.b.C`. */
export function scopeOf(fullName: string): string {
  return fullName.slice(0, Math.max(fullName.lastIndexOf("."), 0));
}
