// Field numbers in descriptor.proto. A location's path is made of these and of list indexes.

export const FilePath = {
  package: 2,
  dependency: 3,
  message: 4,
  enum: 5,
  service: 6,
  extension: 7,
  options: 8,
  publicDependency: 10,
  weakDependency: 11,
  syntax: 12,
  optionDependency: 15,
} as const;

export const MessagePath = {
  field: 2,
  message: 3,
  enum: 4,
  extensionRange: 5,
  extension: 6,
  options: 7,
  oneof: 8,
  reservedRange: 9,
  reservedName: 10,
} as const;

export const FieldPath = {
  extendee: 2,
  number: 3,
  label: 4,
  type: 5,
  typeName: 6,
  defaultValue: 7,
  options: 8,
  jsonName: 10,
} as const;

export const MethodPath = {
  inputType: 2,
  outputType: 3,
  options: 4,
  clientStreaming: 5,
  serverStreaming: 6,
} as const;

export const EnumPath = { value: 2, options: 3, reservedRange: 4, reservedName: 5 } as const;
export const EnumValuePath = { number: 2, options: 3 } as const;
export const OneofPath = { options: 2 } as const;
export const RangePath = { start: 1, end: 2, options: 3 } as const;
export const ServicePath = { method: 2, options: 3 } as const;

/** The name of every element that has one. */
export const NAME = 1;
export const UNINTERPRETED_OPTION = 999;
