import { commentsOf, locationAt } from "../../descriptor/source-info.js";
import type {
  FileDescriptorProto,
  SourceCodeInfo_Location,
} from "../../gen/google/protobuf/descriptor_pb.js";
import type { Statement } from "./statements.js";

type Origin = Pick<Statement, "span" | "comments">;

/** Where the statements of one file were written, and their comments. */
export class SourceMap {
  private readonly file: FileDescriptorProto;
  /** For the path of a list's element, the `reserved`, `extensions` or `extend` statement that it is in. */
  private readonly holders = new Map<string, SourceCodeInfo_Location | undefined>();

  constructor(file: FileDescriptorProto) {
    this.file = file;
    const latest = new Map<string, SourceCodeInfo_Location>();
    for (const location of file.sourceCodeInfo?.location ?? []) {
      const { path } = location;
      if (path.length % 2 === 1) latest.set(path.join(), location);
      else this.holders.set(path.join(), latest.get(path.slice(0, -1).join()));
    }
  }

  at(path: readonly number[]): Origin {
    return originOf(locationAt(this.file, path));
  }

  /** Cuts a list into the runs that one statement can hold: neighbours with the same key, which shared one. */
  runs<Item>(listPath: readonly number[], items: readonly Item[], keyOf: (item: Item) => unknown = () => 0) {
    const runs: (Origin & { items: Item[] })[] = [];
    let previous: [holder: unknown, key: unknown] | undefined;
    items.forEach((item, index) => {
      const [holder, key] = [this.holders.get([...listPath, index].join()), keyOf(item)];
      if (!previous || previous[0] !== holder || previous[1] !== key)
        runs.push({ ...originOf(holder), items: [] });
      runs.at(-1)!.items.push(item);
      previous = [holder, key];
    });
    return runs;
  }
}

function originOf(location: SourceCodeInfo_Location | undefined): Origin {
  return { span: location?.span, comments: commentsOf(location) };
}
