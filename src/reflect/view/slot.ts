import { deepFreeze } from "../../descriptor/node.js";
import type { FieldDescriptor } from "../../descriptor/types.js";
import { clearField, hasField, storeField } from "../../message/access.js";
import { copyField } from "../../message/copy.js";
import { clearExtension, hasExtension, liftExtension } from "../../message/extension-access.js";
import { storedExtension, storeExtension } from "../../message/extension-space.js";
import type { ExtensionType } from "../../message/extension-type.js";
import { guardDepth, storedValue } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";

/** Where one message holds one field or extension. The views work through it, and so treat the two alike. */
export class Slot {
  readonly descriptor: FieldDescriptor;
  readonly field: Field;
  readonly options: WalkOptions;
  private readonly type: MessageType;
  private readonly message: DynamicMessage;
  private readonly extension: ExtensionType | undefined;
  /** An extension's value as last decoded from `$unknown`. */
  private decoded: { from: unknown; stored: unknown; value: unknown } | undefined;

  constructor(
    type: MessageType,
    message: DynamicMessage,
    descriptor: FieldDescriptor,
    extension: ExtensionType | undefined,
    options: WalkOptions,
  ) {
    this.type = type;
    this.message = message;
    this.descriptor = descriptor;
    this.extension = extension;
    this.field = extension?.field ?? type.layout.fields[descriptor.index]!;
    this.options = options;
  }

  get isReadOnly(): boolean {
    return Object.isFrozen(this.message);
  }

  isSet(): boolean {
    const { type, message, extension } = this;
    return extension ? hasExtension(type, message, extension) : hasField(message, this.field);
  }

  /** What is held, unchecked. An extension that is still in `$unknown` gives a frozen copy. */
  read(): unknown {
    const { message, extension } = this;
    if (extension === undefined) return storedValue(message, this.field);
    const stored = storedExtension(message, extension);
    if (!this.decoded || this.decoded.from !== message.$unknown || this.decoded.stored !== stored) {
      const { value } = liftExtension(this.type, message, extension, this.options);
      this.decoded = { from: message.$unknown, stored, value: value === stored ? value : deepFreeze(value) };
    }
    return this.decoded.value;
  }

  /** What is held, for a change in place. An extension first moves out of `$unknown`. */
  open(): unknown {
    this.checkWritable();
    const value = this.read();
    if (this.extension && value !== storedExtension(this.message, this.extension))
      this.write(this.exact(value));
    return this.read();
  }

  /** Stores an exact value as it is. `undefined` clears. */
  write(value: unknown): void {
    const { type, message, extension } = this;
    this.checkWritable();
    if (extension) {
      clearExtension(type, message, extension);
      storeExtension(type.extensions!, message, extension, value);
    } else if (value === undefined) clearField(message, this.field);
    else storeField(message, this.field, value);
  }

  /** A checked copy of a whole value of the field. */
  exact(value: unknown): unknown {
    const { maxDepth = DEFAULT_MAX_DEPTH, registry } = this.options;
    return guardDepth(() => copyField(this.field, value, maxDepth, { registry }));
  }

  checkWritable(target: unknown = this.message): void {
    if (typeof target === "object" && Object.isFrozen(target)) throw readOnly(this.field.name);
  }
}

export function readOnly(path: string): ProtobufError {
  const reason = "the message is read-only: it is frozen, or is what an unset field reads as; use mutable()";
  return new ProtobufError("read_only", reason, { path });
}
