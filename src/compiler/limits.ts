// protoc's limits, which hold in every edition.

export const MAX_MESSAGE_NESTING = 31;
export const MAX_PACKAGE_LENGTH = 511;
export const MAX_PACKAGE_PARTS = 101;
export const MAX_NAME_LENGTH = 65535;
export const MAX_FIELDS = 65535;
export const MAX_INT32 = 0x7fffffff;
/** Levels of messages in the value of an option. */
export const MAX_OPTION_NESTING = 100;
