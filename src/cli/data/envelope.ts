// What people pass by mistake for a bare message. No message starts as gzip or a gRPC frame does.

export const GRPC_HEADER_BYTES = 5;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** A flag byte and a big-endian length. One that runs far past the input is more likely just broken bytes. */
export function grpcHeader(bytes: Uint8Array): { isCompressed: boolean; length: number } | undefined {
  if (bytes.length < GRPC_HEADER_BYTES || bytes[0]! > 1) return undefined;
  const length = Buffer.from(bytes.subarray(1, GRPC_HEADER_BYTES)).readUInt32BE();
  return length < Math.max(bytes.length, 1 << 24) ? { isCompressed: bytes[0] === 1, length } : undefined;
}

/** What input that is no well-formed message looks like instead. */
export function guessForm(bytes: Uint8Array): string | undefined {
  if (isGzip(bytes)) return "the input is gzip; unpack it first";
  if (grpcHeader(bytes)) return "the input starts with a gRPC frame header; drop its 5 bytes";
  const head = Buffer.from(bytes.subarray(0, 1024)).toString("latin1");
  if (/^(?:\xff\xfe|\xfe\xff)/.test(head))
    return "the input is UTF-16 text; PowerShell's > turns binary output into that, and damages it";
  // A line feed is also the tag of field 1, which often holds text.
  if (head.length < 4 || head[0] === "\n") return undefined;
  if (/^[\da-f\s]+$/i.test(head)) return "the input looks like hex; try --from hex";
  if (/^[\w+/-][\w+/\r\n=-]+$/.test(head)) return "the input looks like base64; try --from base64";
  return /^(?:\xef\xbb\xbf)?\s*\{\s*["}]/.test(head) ? "the input looks like JSON" : undefined;
}
