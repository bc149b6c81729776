import {
  addService,
  type CallContext,
  type Connection,
  createClient,
  fetchSchema,
  RpcError,
  Server,
  Status,
} from "tagwire/grpc";
import { redact } from "tagwire/mask";
import { type FieldDescriptor, getOption } from "tagwire/reflect";

export interface ProxyOptions {
  upstream: Connection;
  /** The full name of a `repeated string` field option that lists the roles that may see a field. */
  option: string;
  /** The caller's role, or `undefined` to turn the caller away. */
  roleOf(context: CallContext): string | undefined;
}

/** A server with the services of `upstream`. It has no generated code: all that it knows, it asks `upstream` for. */
export async function redactingProxy({ upstream, option, roleOf }: ProxyOptions): Promise<Server> {
  const { registry, services } = await fetchSchema(upstream, { timeoutMs: 30_000 });
  // This throws for a name that the schema lacks, which would otherwise hide nothing.
  const visibleTo = registry.extension(option);

  function isHidden(field: FieldDescriptor, role: string): boolean {
    const roles = getOption(field, visibleTo) as string[] | undefined;
    return roles !== undefined && !roles.includes(role);
  }

  const server = new Server();
  for (const service of services) {
    const client = createClient(service, upstream);
    const handlers = Object.entries(service.methods).map(([key, { output, serverStreaming }]) => {
      // `input` is a message or a stream of them, which is just what the client takes.
      const forward = (input: object, context: CallContext) => {
        const role = roleOf(context);
        if (role === undefined) throw new RpcError(Status.UNAUTHENTICATED, "the caller is not known");
        const predicate = (field: FieldDescriptor) => isHidden(field, role);
        const clean = (response: object) => redact(output, response, { predicate, registry });
        const result = client[key]!(input, { deadline: context.deadline, signal: context.signal });
        return serverStreaming ? cleanEach(result, clean) : result.then(clean, rethrowCodeOnly);
      };
      return [key, forward] as const;
    });
    addService(server, service, Object.fromEntries(handlers));
  }
  return server;
}

async function* cleanEach(responses: AsyncIterable<object>, clean: (response: object) => object) {
  try {
    for await (const response of responses) yield clean(response);
  } catch (error) {
    rethrowCodeOnly(error);
  }
}

/** No schema says what the text and the trailers of a status hold, so neither is passed on. */
function rethrowCodeOnly(error: unknown): never {
  throw error instanceof RpcError ? new RpcError(error.code, "the upstream call failed") : error;
}
