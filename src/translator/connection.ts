import { setTimeout as sleep } from "node:timers/promises";
import {
  type ChannelCredentials,
  type ChannelOptions,
  Client,
  credentials,
  status as Status,
} from "@grpc/grpc-js";
import {
  type Result,
  type TranslateRequest,
  Translator,
} from "../gen/tagwire/translator/v1/translator_pb.js";
import { createClient, type ServiceClient } from "../grpc/client.js";
import { RpcError } from "../grpc/rpc-error.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { formatAddress, isLocal, parseAddress } from "./address.js";

export interface RetryOptions {
  /** How long one call to the service may take, retries included. Default 10 seconds. */
  timeoutMs?: number | undefined;
  /** How often to try again while the service cannot be reached. Default 10, which lasts 4 to 5 seconds. */
  retries?: number | undefined;
}

export interface ConnectionOptions extends RetryOptions {
  /** `unix:PATH`, `HOST:PORT`, a port on 127.0.0.1, or a gRPC target such as `dns:///name:port`. */
  address: string;
  /** Default: no TLS. */
  credentials?: ChannelCredentials | undefined;
  /** Passed to grpc-js, over this client's own. */
  channelOptions?: ChannelOptions | undefined;
}

const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 800;

/** How a dying or absent service shows. Translation has no effects, so it is always safe to repeat. */
const RETRIED = new Set([Status.UNAVAILABLE, Status.INTERNAL, Status.CANCELLED]);

const CODES = new Map([
  [Status.NOT_FOUND, "unknown_history"],
  [Status.FAILED_PRECONDITION, "invalid_stamp"],
  [Status.RESOURCE_EXHAUSTED, "too_large"],
  [Status.DEADLINE_EXCEEDED, "translator_unavailable"],
  ...[...RETRIED].map((status) => [status, "translator_unavailable"] as const),
]);

/** The channel to the service. It connects on the first call, and again whenever the service has restarted. */
export class Connection {
  readonly #options: ConnectionOptions;
  readonly #target: string;
  readonly #isLocal: boolean;
  #channel: { client: Client; service: ServiceClient<typeof Translator> } | undefined;
  #isClosed = false;

  constructor(options: ConnectionOptions) {
    if (typeof options?.address !== "string") throw invalidType("an address", options?.address);
    checkRetryOptions(options);
    const address = /^(?:dns|ipv4|ipv6|xds):\D|^ipv[46]:/.test(options.address)
      ? undefined
      : parseAddress(options.address);
    this.#options = options;
    this.#target = address ? formatAddress(address) : options.address;
    this.#isLocal = address !== undefined && isLocal(address);
  }

  /** Gives a result for each message. Throws a `ProtobufError`, or the reason of `signal`. */
  async translate(
    request: TranslateRequest,
    options: RetryOptions & { signal?: AbortSignal | undefined },
  ): Promise<Result[]> {
    checkRetryOptions(options);
    const {
      timeoutMs = this.#options.timeoutMs ?? 10_000,
      retries = this.#options.retries ?? 10,
      signal,
    } = options;
    const end = performance.now() + timeoutMs;
    for (let attempt = 1; ; attempt++) {
      try {
        const left = Math.max(end - performance.now(), 1);
        const { results } = await this.#service().translate(request, { timeoutMs: left, signal });
        if (results.length === request.messages.length) return results;
        throw new RpcError(
          Status.DATA_LOSS,
          `${results.length} results for ${request.messages.length} messages`,
        );
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof RpcError)) throw error;
        // Jitter keeps the clients of a restarted service from returning all at once.
        const pause =
          Math.min(FIRST_PAUSE_MS * 2 ** (attempt - 1), LONGEST_PAUSE_MS) * (0.8 + Math.random() / 5);
        if (!RETRIED.has(error.code) || attempt > retries || performance.now() + pause >= end) {
          throw this.#failure(error, attempt);
        }
        await sleep(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
      }
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#channel?.client.close();
  }

  #failure(cause: RpcError, attempts: number): ProtobufError {
    const code = CODES.get(cause.code) ?? "translator_failed";
    const tries = attempts === 1 ? "1 attempt" : `${attempts} attempts`;
    const outcome = code === "translator_unavailable" ? `gave no answer in ${tries}` : "refused the call";
    return new ProtobufError(code, `the translator at ${this.#target} ${outcome}: ${cause.message}`, {
      cause,
    });
  }

  #service(): ServiceClient<typeof Translator> {
    if (this.#isClosed)
      throw new ProtobufError("translator_unavailable", "the translator's client is closed");
    if (this.#channel === undefined) {
      const client = new Client(this.#target, this.#options.credentials ?? credentials.createInsecure(), {
        // gRPC's own pause grows to two minutes, which a restarted sidecar should not have to wait for.
        "grpc.initial_reconnect_backoff_ms": FIRST_PAUSE_MS,
        "grpc.max_reconnect_backoff_ms": 250,
        "grpc.use_local_subchannel_pool": 1,
        "grpc.service_config": JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
        "grpc.max_receive_message_length": 256 << 20,
        "grpc.enable_http_proxy": this.#isLocal ? 0 : 1,
        "grpc.enable_retries": 0,
        "grpc.enable_channelz": 0,
        ...this.#options.channelOptions,
      });
      this.#channel = { client, service: createClient(Translator, client, { aliasBuffer: true }) };
    }
    return this.#channel.service;
  }
}

function checkRetryOptions({ timeoutMs = 1, retries = 0 }: RetryOptions): void {
  if (!(Number.isFinite(timeoutMs) && timeoutMs > 0)) throw invalidType("a timeoutMs above 0", timeoutMs);
  if (!(Number.isInteger(retries) && retries >= 0)) throw invalidType("a count of retries", retries);
}
