import { checkList, checkObject } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { parseKey, pathKey, setEntry } from "../message/map.js";
import { withinPath } from "../wire/error.js";

/**
 * A field's value with `change` applied to each element or, if it is singular, to the value itself, with no key.
 * An element for which `change` gives `undefined` is left out. Errors get the field's path.
 */
export function mapElements(
  field: Field,
  value: unknown,
  change: (element: unknown, key: number | string | undefined) => unknown,
): unknown {
  const keyType = field.entry?.[0].type;
  let key: number | string | undefined;
  try {
    if (field.isList) {
      const changed = Array.from(checkList(value), (element, index) => change(element, (key = index)));
      return changed.filter((element) => element !== undefined);
    }
    if (keyType === undefined) return change(value, undefined);
    const [map, result] = [checkObject(value), {}];
    for (key of Object.keys(map)) {
      parseKey(key, keyType);
      const changed = change(map[key], key);
      if (changed !== undefined) setEntry(result, key, changed);
    }
    return result;
  } catch (error) {
    throw withinPath(error, key === undefined ? field.name : field.name + pathKey(key, keyType));
  }
}
