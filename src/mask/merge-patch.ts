import { fromJson } from "../json/index.js";
import type { FromJsonOptions } from "../json/options.js";
import { extensionPlan, type FieldPlan, planOf } from "../json/plan.js";
import { readEnum, readKey } from "../json/read-scalar.js";
import { ValueSource } from "../json/source.js";
import { checkMessage, guardDepth } from "../message/input.js";
import { pathKey, setEntry } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage } from "../message/shape.js";
import { kindOf } from "../wire/bytes.js";
import { ProtobufError, withinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";
import { normalPaths } from "./algebra.js";
import { applyTree } from "./apply-mask.js";
import { keySegment } from "./syntax.js";
import { type MaskNode, maskTree, nodeAt } from "./tree.js";

export type MergePatchOptions = Omit<FromJsonOptions, "allowPartial">;

/**
 * A parsed JSON merge patch (RFC 7396) as the message and mask of an update: `null` clears, and a missing key leaves
 * alone. No mask can say that `{}` makes a missing message; `applyMergePatch` does that too.
 */
export function fromMergePatch<T>(
  type: MessageType<T>,
  json: unknown,
  options?: MergePatchOptions,
): { message: T; mask: string[] } {
  const { message, root } = readPatch(type as MessageType, json, options ?? {});
  return { message: message as T, mask: normalPaths(root) };
}

/** Applies a parsed JSON merge patch to `target`, and returns it. On an error, `target` is unchanged. */
export function applyMergePatch<T>(
  type: MessageType<T>,
  target: NoInfer<T>,
  json: unknown,
  options?: MergePatchOptions,
): T {
  const { message, root } = readPatch(type as MessageType, json, options ?? {});
  applyTree(type as MessageType, target, message, root, {
    registry: options?.registry,
    maxDepth: options?.maxDepth,
  });
  return target;
}

function readPatch(type: MessageType, json: unknown, options: MergePatchOptions) {
  if (kindOf(json) !== "Object") throw invalidType("a merge patch as a parsed JSON object", json);
  const root = maskTree([]);
  const values = guardDepth(() =>
    messagePatch(type, json, root, options.maxDepth ?? DEFAULT_MAX_DEPTH, options),
  );
  return { message: fromJson(type, values, { ...options, allowPartial: true }), root };
}

// These mark under `node` what a patch names, and give the patch without its nulls. `fromJson` judges the rest.

function messagePatch(
  type: MessageType,
  json: unknown,
  node: MaskNode,
  depth: number,
  options: MergePatchOptions,
): unknown {
  const { form, fields, byKey } = planOf(type);
  const object = checkMessage(json, depth);
  if (form === "Struct" || form === "Value") {
    const held = fields.find(({ field }) => field.name === "fields" || field.name === "struct_value")!;
    return fieldPatch(held, object, nodeAt(node, [held.field.name]), depth, options);
  }
  if (form !== undefined) return whole(node, object);
  const values = {};
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    const plan = byKey.get(key) ?? extensionAt(type, key, options);
    try {
      const kept = plan
        ? inChild(node, plan.field.name, (child) => fieldPatch(plan, value, child, depth, options))
        : value;
      if (kept !== undefined) setEntry(values, key, kept);
    } catch (error) {
      throw withinPath(error, plan?.field.name ?? "");
    }
  }
  return values;
}

function extensionAt(type: MessageType, key: string, options: MergePatchOptions): FieldPlan | undefined {
  const extension = /^\[.*\]$/.test(key) ? options.registry?.findExtension(key.slice(1, -1)) : undefined;
  return extension?.extendee.typeName === type.typeName ? extensionPlan(extension) : undefined;
}

function fieldPatch(
  plan: FieldPlan,
  json: unknown,
  node: MaskNode,
  depth: number,
  options: MergePatchOptions,
): unknown {
  const { isList, entry } = plan.field;
  if (isList || (entry && kindOf(json) !== "Object")) return whole(node, json);
  if (!entry) return valuePatch(plan, json, node, depth, options);
  const values = {};
  for (const [key, value] of Object.entries(json as DynamicMessage)) {
    if (value === undefined) continue;
    try {
      const segment = keySegment(readKey(key, entry[0].type));
      const kept = inChild(node, segment, (child) => valuePatch(plan, value, child, depth, options));
      if (kept !== undefined) setEntry(values, key, kept);
    } catch (error) {
      throw withinPath(error, pathKey(key, entry[0].type));
    }
  }
  return values;
}

function valuePatch(
  plan: FieldPlan,
  json: unknown,
  node: MaskNode,
  depth: number,
  options: MergePatchOptions,
): unknown {
  const { field } = plan;
  if (field.messageType && kindOf(json) === "Object")
    return messagePatch(field.messageType, json, node, depth - 1, options);
  // An enum value that is ignored must leave the field alone, not clear it.
  const mayIgnore = plan.enum && json !== null && options.ignoreUnknownFields;
  if (mayIgnore && readEnum(new ValueSource(json), field, plan.enum!, true) === undefined) return undefined;
  return whole(node, json);
}

function whole(node: MaskNode, json: unknown): unknown {
  node.isWhole = true;
  return json ?? undefined;
}

/** Reads a member under a node of its own, which goes again if the member is ignored. */
function inChild(node: MaskNode, segment: string, read: (child: MaskNode) => unknown): unknown {
  if (node.children.has(segment)) throw new ProtobufError("duplicate_key", "it is given twice");
  const child = nodeAt(node, [segment]);
  const kept = read(child);
  if (kept === undefined && !child.isWhole) node.children.delete(segment);
  return kept;
}
