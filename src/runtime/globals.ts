// Generated code names no global, since a schema may have a message called `Object` or `Uint8Array`.

export const Plain: unknown = Object;

export function bytesOf(bytes: number[]): Uint8Array {
  return new Uint8Array(bytes);
}

export type Bytes = Uint8Array;
