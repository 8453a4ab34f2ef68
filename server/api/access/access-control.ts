import type { IncomingMessage } from "node:http";
import { isDeepStrictEqual } from "node:util";
import { ROLES, type Role } from "../../../shared/protocol/requests.ts";
import { hashOf, type Token } from "../../input/tokens.ts";

/** Who is asking. The name is null where no token is needed, and such a caller may do everything. */
export interface Caller {
  readonly name: string | null;
  readonly role: Role;
  readonly devices?: readonly string[] | undefined;
}

const ANYONE: Caller = { name: null, role: "instructor" };

/** A request that is well formed, and that this caller may not make, or not now. */
export class HttpError extends Error {
  readonly status: 401 | 403 | 409 | 429 | 503;

  constructor(status: HttpError["status"], message: string) {
    super(message);
    this.status = status;
  }
}

export function hasRole({ name, role }: Caller, needed: Role): boolean {
  if (name === null) return true;
  if (role === "adapter" || needed === "adapter") return role === needed;
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export function requireRole(caller: Caller, needed: Role): Caller {
  if (hasRole(caller, needed)) return caller;
  throw new HttpError(
    403,
    `That needs the role ${needed}, and the token of ${caller.name} has the role ${caller.role}.`,
  );
}

export function bearerOf({ headers }: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

/** Tells who a secret belongs to. Without tokens, as on loopback, it lets anyone in. */
export class AccessControl {
  #byHash: ReadonlyMap<string, Token> | undefined;
  readonly #connections = new Set<{ sha256: string; revoked: () => void }>();

  constructor(tokens: readonly Token[] | undefined) {
    if (tokens) this.replace(tokens);
  }

  get needsTokens(): boolean {
    return this.#byHash !== undefined;
  }

  /** Ends the connections of every token that has gone or changed. */
  replace(tokens: readonly Token[]): void {
    const before = this.#byHash;
    this.#byHash = new Map(tokens.map((token) => [token.sha256, token]));
    for (const { sha256, revoked } of this.#connections)
      if (!isDeepStrictEqual(this.#byHash.get(sha256), before?.get(sha256))) revoked();
  }

  /** Calls `revoked` if an admitted secret loses its rights. Returns what to call when its connection has gone. */
  watch(secret: unknown, revoked: () => void): () => void {
    const connection = { sha256: typeof secret === "string" ? hashOf(secret) : "", revoked };
    this.#connections.add(connection);
    return () => void this.#connections.delete(connection);
  }

  /** Throws an HttpError unless the secret's owner has the role. */
  admit(secret: unknown, needed: Role): Caller {
    if (!this.#byHash) return ANYONE;
    if (typeof secret !== "string" || secret === "") throw new HttpError(401, "This server needs a token.");
    // Looked up by hash, so the time that it takes tells nothing of any secret.
    const token = this.#byHash.get(hashOf(secret));
    if (!token) throw new HttpError(401, "That token is not valid here.");
    return requireRole({ name: token.name, role: token.role, devices: token.devices }, needed);
  }
}
