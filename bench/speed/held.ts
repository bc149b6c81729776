import { type Case, contenders, fromBase64 } from "./contenders.js";

/** Enough copies for about this many bytes of input, so that what is made once does not count. */
const INPUT_BYTES = 2 << 20;

/** Each message is read from an input of its own, which counts as far as the message keeps it alive. */
export function heldBytes(
  cases: readonly Case[],
  collect: () => void,
): Record<string, Record<string, number>> {
  const used = () => {
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const measure = (workload: Case, library: string) => {
    const operationsOf = contenders(workload)[library]!;
    const inputs = workload.payloads.map(({ typeName, base64 }) => ({
      own: operationsOf(typeName),
      bytes: fromBase64(base64),
    }));
    const count = Math.ceil(INPUT_BYTES / inputs.reduce((total, { bytes }) => total + bytes.length, 0));
    const kept: object[] = Array(count * inputs.length);
    const decodeAll = () => {
      for (let i = 0; i < kept.length; i++) {
        const { own, bytes } = inputs[i % inputs.length]!;
        kept[i] = own.decode(Buffer.from(new Uint8Array(bytes).buffer));
      }
    };
    decodeAll();
    const withMessages = used();
    kept.fill({});
    return (withMessages - used()) / (kept.length / inputs.length);
  };
  const libraries = ["generated", "protobuf.js", "protobuf-es"];
  return Object.fromEntries(
    cases.map((workload) => [
      workload.name,
      Object.fromEntries(libraries.map((library) => [library, measure(workload, library)])),
    ]),
  );
}
