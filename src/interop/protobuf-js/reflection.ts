// The parts of protobuf.js's reflection objects that are read here.

export type JsOptions = Readonly<Record<string, unknown>>;

export interface JsObject {
  readonly name: string;
  /** With a leading dot. */
  readonly fullName: string;
  readonly parent: JsNamespace;
  readonly root: JsNamespace;
  /** Each under its whole path, such as `(acme.rule).min`. Of a repeated option, only the last. */
  readonly options?: JsOptions | undefined;
  /** As the source has them. Absent in a root that was loaded from JSON. */
  readonly parsedOptions?: readonly JsOptions[] | null | undefined;
  toJSON(): { edition?: string };
}

export interface JsNamespace extends JsObject {
  readonly nestedArray: readonly JsObject[];
  lookupTypeOrEnum(name: string): JsObject;
}

/** Ranges include both ends. */
export type JsReserved = readonly (readonly [number, number] | string)[];

export interface JsType extends JsNamespace {
  readonly fieldsArray: readonly JsField[];
  readonly oneofsArray: readonly JsOneof[];
  readonly extensions?: readonly (readonly [number, number])[] | undefined;
  readonly reserved?: JsReserved | undefined;
  readonly group?: boolean | undefined;
}

export interface JsField extends JsObject {
  readonly id: number;
  readonly type: string;
  readonly keyType?: string | undefined;
  readonly rule?: string | undefined;
  readonly extend?: string | undefined;
  /** The name in the schema. Before protobuf.js 8 it is lost, unless the schema is loaded with `keepCase`. */
  readonly protoName?: string | undefined;
  readonly partOf: JsOneof | null;
  /** Set on the copy of an extension that protobuf.js adds to the type that it extends. */
  readonly declaringField: JsField | null;
}

export interface JsOneof extends JsObject {
  readonly fieldsArray: readonly JsField[];
}

export interface JsEnum extends JsObject {
  readonly values: Readonly<Record<string, number>>;
  readonly valuesOptions?: Readonly<Record<string, JsOptions | null>> | undefined;
  readonly reserved?: JsReserved | undefined;
}

export interface JsService extends JsObject {
  readonly methodsArray: readonly JsMethod[];
}

export interface JsMethod extends JsObject {
  readonly requestType: string;
  readonly responseType: string;
  readonly requestStream?: boolean | undefined;
  readonly responseStream?: boolean | undefined;
}

// A namespace shows what it holds as properties, but only names that start with a capital.

export const isType = (object: object): object is JsType => "fieldsById" in object;
export const isEnum = (object: object): object is JsEnum => "valuesById" in object;
export const isService = (object: object): object is JsService => "methodsArray" in object;
export const isField = (object: object): object is JsField => "declaringField" in object;
export const isNamespace = (object: object): object is JsNamespace => "nestedArray" in object;

/** The full name as a descriptor has it. */
export function nameOf(object: JsObject): string {
  if (!isField(object)) return object.fullName.replace(/^\./, "");
  return `${object.parent.fullName}.${fieldName(object)}`.replace(/^\./, "");
}

/** protobuf.js lowers only the first letter of a group's name for its field, where protoc lowers all. */
export function fieldName(field: JsField): string {
  return isGroup(field) ? field.type.toLowerCase() : (field.protoName ?? field.name);
}

export function isGroup(field: JsField): boolean {
  if (field.name.toLowerCase() !== field.type.toLowerCase()) return false;
  return (lookUp(field.parent, field.type) as JsType | undefined)?.group === true;
}

/** The type or enum that protobuf.js itself takes `name` for. */
export function lookUp(scope: JsNamespace, name: string): JsObject | undefined {
  try {
    return scope.lookupTypeOrEnum(name);
  } catch {
    return undefined;
  }
}
