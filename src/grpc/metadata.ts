import { Metadata } from "@grpc/grpc-js";

type MetadataValue = string | Uint8Array;

/** Headers or trailers. A key that ends in `-bin` takes bytes, and any other takes ASCII text. */
export type MetadataInit =
  Metadata | { readonly [key: string]: MetadataValue | readonly MetadataValue[] | undefined };

/** Always a new object, since grpc-js adds to the metadata that it is given. */
export function toMetadata(init: MetadataInit = {}): Metadata {
  const metadata = new Metadata(isMetadata(init) ? init.getOptions() : undefined);
  for (const [key, values] of Object.entries(isMetadata(init) ? init.toJSON() : init)) {
    for (const value of [values ?? []].flat()) {
      metadata.add(key, value instanceof Uint8Array ? Buffer.from(value) : value);
    }
  }
  return metadata;
}

/** By shape, since a program may hold more than one copy of grpc-js. */
function isMetadata(init: MetadataInit): init is Metadata {
  return typeof init.getMap === "function";
}
