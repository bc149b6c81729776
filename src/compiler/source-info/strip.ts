import type { SourceCodeInfo, SourceCodeInfo_Location } from "../../gen/google/protobuf/descriptor_pb.js";

/** Drops the locations at or below any of `paths`. */
export function withoutPaths(info: SourceCodeInfo, paths: readonly (readonly number[])[]): SourceCodeInfo {
  const dropped = new Set(paths.map((path) => path.join()));
  const lengths = [...new Set(paths.map((path) => path.length))];
  const isKept = ({ path }: SourceCodeInfo_Location) =>
    !lengths.some((length) => length <= path.length && dropped.has(path.slice(0, length).join()));
  return { ...info, location: info.location.filter(isKept) };
}
