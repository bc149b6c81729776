import { encode } from "tagwire";
import { compile } from "tagwire/compiler";
import { type FileDescriptor, toDescriptorProto, toProtoText } from "tagwire/reflect";
import { FileDescriptorProto } from "tagwire/wkt";

export interface Reprinted {
  /** The .proto text of each file, by name. */
  texts: Record<string, string>;
  /** A line for each file whose descriptor changed, and for each comment that was lost or moved. */
  differences: string[];
}

/** Prints files as .proto text, compiles that, and compares. The built-in files are left out. */
export function reprint(files: readonly FileDescriptor[]): Reprinted {
  const own = files.filter(({ name }) => !name.startsWith("google/protobuf/"));
  const texts = Object.fromEntries(own.map((file) => [file.name, toProtoText(file)]));
  const compiled = compile(texts, { includeSourceInfo: true, experimentalEditions: true }).files;
  const again = new Map(compiled.map((proto) => [proto.name, proto]));
  const differences = own.flatMap((file) => {
    const [before, after] = [toDescriptorProto(file), again.get(file.name)!];
    const kept = new Set(commentsOf(after));
    const lost = commentsOf(before).filter((comment) => !kept.has(comment));
    const changes =
      Buffer.compare(bytesOf(before), bytesOf(after)) === 0 ? lost : ["the descriptor differs", ...lost];
    return changes.map((change) => `${file.name}: ${change}`);
  });
  return { texts, differences };
}

function bytesOf(proto: FileDescriptorProto): Uint8Array {
  return encode(FileDescriptorProto, { ...proto, sourceCodeInfo: undefined });
}

/** Each location that has comments, with its path. */
function commentsOf({ sourceCodeInfo }: FileDescriptorProto): string[] {
  return (sourceCodeInfo?.location ?? [])
    .filter((each) => each.leadingComments ?? each.trailingComments ?? each.leadingDetachedComments[0])
    .map((each) =>
      JSON.stringify([each.path, each.leadingDetachedComments, each.leadingComments, each.trailingComments]),
    );
}
