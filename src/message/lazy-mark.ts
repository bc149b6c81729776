/** Under this key, the getter of a lazy field holds the field's state. */
export const LAZY_STATE: unique symbol = /*@__PURE__*/ Symbol();

export interface LazyState {
  /** The field's bytes, until it is built or replaced. */
  readonly bytes: Uint8Array | undefined;
}

export type LazyGetter = (() => unknown) & { [LAZY_STATE]?: LazyState };

/** The state of `message[property]`, if that is the accessor of a lazy field. Asking does not build it. */
export function lazyStateOf(message: object, property: string): LazyState | undefined {
  return (Object.getOwnPropertyDescriptor(message, property)?.get as LazyGetter | undefined)?.[LAZY_STATE];
}
