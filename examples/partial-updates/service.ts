import { clone, ProtobufError } from "tagwire";
import { RpcError, type ServiceHandlers, Status } from "tagwire/grpc";
import { applyMask, project } from "tagwire/mask";
import { Profile, type Profiles } from "./gen/profiles_pb.js";

export function profileHandlers(store: Map<string, Profile>): ServiceHandlers<typeof Profiles> {
  function find(id: string): Profile {
    const profile = store.get(id);
    if (profile === undefined)
      throw new RpcError(Status.NOT_FOUND, `there is no profile ${JSON.stringify(id)}`);
    return profile;
  }

  return {
    getProfile: ({ id, readMask }) => blamingTheMask(() => project(Profile, find(id), readMask)),

    updateProfile({ profile, updateMask }) {
      if (profile === undefined) throw new RpcError(Status.INVALID_ARGUMENT, "the request has no profile");
      const stored = find(profile.id);
      if (profile.revision !== 0 && profile.revision !== stored.revision) {
        throw new RpcError(Status.ABORTED, `the profile is now at revision ${stored.revision}`);
      }
      const changed = blamingTheMask(() => applyMask(Profile, clone(Profile, stored), profile, updateMask));
      // Whatever the mask says, `id` and `revision` are the server's.
      const updated = { ...changed, id: stored.id, revision: stored.revision + 1 };
      store.set(updated.id, updated);
      return updated;
    },
  };
}

/** The messages here have all been decoded, so only the caller's mask can be wrong. */
function blamingTheMask<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ProtobufError ? new RpcError(Status.INVALID_ARGUMENT, error.message) : error;
  }
}
