import { ProtobufError } from "../wire/error.js";

/** `roots` and all that they import, each after its imports. Uses no recursion, since a chain may be long. */
export function inImportOrder<File extends { name?: string | undefined }>(
  roots: Iterable<File>,
  importsOf: (file: File) => readonly File[],
): File[] {
  const done = new Set<File>();
  const open = new Set<File>();
  const stack = [...roots].reverse().map((file) => ({ file, isEntered: false }));
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const { file, isEntered } = top;
    if (isEntered) {
      open.delete(file);
      done.add(file);
    } else if (open.has(file)) {
      const cycle = [...open, file].slice([...open].indexOf(file)).map(({ name }) => name);
      throw new ProtobufError("import_cycle", `files import each other: ${cycle.join(" -> ")}`);
    } else if (!done.has(file)) {
      open.add(file);
      stack.push({ file, isEntered: true });
      for (const imported of [...importsOf(file)].reverse()) stack.push({ file: imported, isEntered: false });
    }
  }
  return [...done];
}
