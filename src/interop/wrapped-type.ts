import { applyMask } from "../mask/apply-mask.js";
import { diffMask } from "../mask/diff-mask.js";
import type { Mask, MaskPath } from "../mask/path-types.js";
import type { RedactPolicy } from "../mask/policy.js";
import { project } from "../mask/project.js";
import { redact } from "../mask/redact.js";
import type { ApplyMaskOptions } from "../mask/update.js";
import { decode } from "../message/decode.js";
import { encode } from "../message/encode.js";
import type { MessageType } from "../message/message-type.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { Registry } from "../reflect/registry.js";
import { reflect } from "../reflect/view/message.js";
import type { MessageView } from "../reflect/view/types.js";
import { fromText } from "../text/from-text.js";
import type { FromTextOptions, ToTextOptions } from "../text/options.js";
import { toText } from "../text/to-text.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";

export interface WrapOptions<T> {
  /** The tagwire type to convert to, such as a generated one. By default, the registry's type of the same name. */
  type?: MessageType<T> | undefined;
  /** Knows extensions and the types inside `Any`. By default it is made from `type`, or else from what is wrapped. */
  registry?: Registry | undefined;
}

/** Another library's messages to and from the binary format, which is all that two libraries are sure to agree on. */
export interface Bridge<Foreign> {
  /** True if the other library can be given a message that lacks a `required` field. */
  readonly takesPartial: boolean;
  toBinary(message: object): Uint8Array;
  fromBinary(bytes: Uint8Array): Foreign;
}

/**
 * A message type of another library, with tagwire's tools on its messages. No method changes its arguments: each
 * works on a converted copy.
 */
export class WrappedType<Foreign, T = DynamicMessage> {
  /** The same type as tagwire sees it: for `descriptorOf`, and for what `toTagwire` gives. */
  readonly type: MessageType<T>;
  /** The schema that `type` is part of, which is what `checkCompatibility` takes. */
  readonly registry: Registry;
  readonly #bridge: Bridge<Foreign>;

  /** Not for programs: use `wrapProtobufJs` or `wrapProtobufEs`. */
  constructor(type: MessageType<T>, registry: Registry, bridge: Bridge<Foreign>) {
    this.type = type;
    this.registry = registry;
    this.#bridge = bridge;
  }

  toTagwire(message: Foreign): T {
    return decode(this.type, this.#bridge.toBinary(message as object), {
      registry: this.registry,
      allowPartial: true,
    });
  }

  fromTagwire(message: MessageInput<T>): Foreign {
    const options = { registry: this.registry, allowPartial: this.#bridge.takesPartial };
    return this.#bridge.fromBinary(encode(this.type, message, options));
  }

  /** A copy of `message`, with the changes that `change` makes to its tagwire form. */
  edit(message: Foreign, change: (message: T) => void): Foreign {
    const converted = this.toTagwire(message);
    change(converted);
    return this.fromTagwire(converted);
  }

  /** A view of a converted copy. `fromTagwire(view.message)` gives a message with the changes made through it. */
  reflect(message: Foreign): MessageView<T> {
    return reflect(this.type, this.toTagwire(message), this.#withRegistry({}));
  }

  project<const Path extends string = string>(
    message: Foreign,
    mask: Mask<MaskPath<T, Path>> | undefined,
  ): Foreign {
    return this.fromTagwire(project(this.type, this.toTagwire(message), mask, this.#withRegistry({})));
  }

  /** Unlike `applyMask` of `tagwire/mask`, it leaves `target` as it is, and gives the updated copy. */
  applyMask<const Path extends string = string>(
    target: Foreign,
    source: Foreign,
    mask: Mask<MaskPath<T, Path>> | undefined,
    options: ApplyMaskOptions = {},
  ): Foreign {
    return this.edit(target, (converted) =>
      applyMask(this.type, converted, this.toTagwire(source), mask, this.#withRegistry(options)),
    );
  }

  diffMask(a: Foreign, b: Foreign): string[] {
    return diffMask(this.type, this.toTagwire(a), this.toTagwire(b), this.#withRegistry({}));
  }

  redact<const Path extends string = string>(
    message: Foreign,
    policy: RedactPolicy<MaskPath<T, Path>> = {},
  ): Foreign {
    return this.fromTagwire(redact(this.type, this.toTagwire(message), this.#withRegistry(policy)));
  }

  toText(message: Foreign, options: ToTextOptions = {}): string {
    return toText(this.type, this.toTagwire(message), this.#withRegistry(options));
  }

  fromText(text: string, options: FromTextOptions = {}): Foreign {
    const settings = this.#withRegistry(options);
    return this.fromTagwire(fromText(this.type, text, settings));
  }

  #withRegistry<Options extends object>(options: Options): Options {
    return { ...options, registry: (options as { registry?: object }).registry ?? this.registry };
  }
}

/** Applies the defaults of `WrapOptions`. `typeName` is unknown for code that carries no schema. */
export function chooseType<T>(
  { type, registry }: WrapOptions<T>,
  typeName: string | undefined,
  ownRegistry: () => Registry,
): [MessageType<T>, Registry] {
  if (type === undefined) {
    if (typeName === undefined)
      throw new ProtobufError("invalid_type", "generated code with no schema needs the option `type`");
    const chosen = registry ?? ownRegistry();
    return [chosen.messageType<T>(typeName), chosen];
  }
  if (type?.kind !== "message") throw invalidType("a tagwire message type as `type`", type);
  if (typeName !== undefined && type.typeName !== typeName) {
    throw new ProtobufError("invalid_type", `${typeName} cannot be converted to ${type.typeName}`);
  }
  return [type, registry ?? new Registry([type])];
}
