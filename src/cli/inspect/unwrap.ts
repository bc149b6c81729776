import { constants, gunzipSync } from "node:zlib";
import type { MessageDescriptor } from "../../descriptor/types.js";
import { DEFAULT_MAX_FRAME_BYTES } from "../../message/frames.js";
import { ProtobufError } from "../../wire/error.js";
import { Reader } from "../../wire/reader.js";
import { GRPC_HEADER_BYTES, grpcHeader, isGzip } from "../data/envelope.js";
import type { Lines, Tree } from "./tree.js";

/** Shows a message, or the messages inside the gzip or the gRPC frames that the input starts with. */
export function* unwrap(tree: Tree, bytes: Uint8Array, type: MessageDescriptor | undefined): Lines {
  const inside = function* (unpacked: Uint8Array): Lines {
    yield* grpcHeader(unpacked) ? frames(tree, unpacked, type) : tree.message(new Reader(unpacked), type);
  };
  yield* isGzip(bytes) ? gzip(tree, bytes, inside) : inside(bytes);
}

function* gzip(tree: Tree, bytes: Uint8Array, show: (unpacked: Uint8Array) => Lines): Lines {
  const unpack = (finishFlush: number) => {
    try {
      return gunzipSync(bytes, { finishFlush, maxOutputLength: DEFAULT_MAX_FRAME_BYTES });
    } catch (cause) {
      const reason = `the gzip cannot be unpacked: ${(cause as Error).message}`;
      tree.fault ??= new ProtobufError("invalid_encoding", reason, { cause });
      return undefined;
    }
  };
  // The second try gives what there is of a stream that is cut short.
  const unpacked = unpack(constants.Z_FINISH) ?? unpack(constants.Z_SYNC_FLUSH);
  yield `# gzip, ${bytes.length} bytes${unpacked ? `; offsets count in the ${unpacked.length} unpacked` : ""}`;
  if (unpacked) yield* show(unpacked);
}

function* frames(tree: Tree, bytes: Uint8Array, type: MessageDescriptor | undefined): Lines {
  const message = (reader: Reader) => tree.message(reader, type);
  for (let offset = 0; offset < bytes.length; ) {
    const header = grpcHeader(bytes.subarray(offset));
    if (!header) throw new ProtobufError("invalid_data", "expected another gRPC frame header", { offset });
    const { isCompressed, length } = header;
    const start = offset + GRPC_HEADER_BYTES;
    const body = bytes.subarray(start, start + length);
    yield `# gRPC frame header at byte ${offset}: ${length} bytes${isCompressed ? ", compressed" : ""}`;
    if (!isCompressed) yield* message(new Reader(bytes, start, start + length));
    else if (isGzip(body)) yield* gzip(tree, body, (unpacked) => message(new Reader(unpacked)));
    else throw new ProtobufError("invalid_encoding", "the frame's compression is not gzip", { offset });
    if (body.length < length)
      throw new ProtobufError("truncated", `the frame has only ${body.length} of its ${length} bytes`, {
        offset,
      });
    offset = start + length;
  }
}
