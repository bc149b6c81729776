/** Under this key, the getter of a lazy field holds the symbol under which a message holds that field's state. */
export const LAZY_SLOT: unique symbol = /*@__PURE__*/ Symbol();

export interface LazyState {
  /** The field's bytes, until it is built or replaced. */
  readonly bytes: Uint8Array | undefined;
}

/** A slot holds a function that gives the state, since a proxy that wraps every object leaves a function alone. */
export type LazySlots<State = LazyState> = Record<symbol, () => State>;

/** The state of `message[property]`, if that is the accessor of a lazy field. Asking does not build it. */
export function lazyStateOf(message: object, property: string): LazyState | undefined {
  const getter = Object.getOwnPropertyDescriptor(message, property)?.get as
    | { [LAZY_SLOT]?: symbol }
    | undefined;
  const slot = getter?.[LAZY_SLOT];
  return slot && (message as LazySlots)[slot]?.();
}
