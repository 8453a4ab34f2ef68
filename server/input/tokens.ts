import { createHash, randomBytes } from "node:crypto";
import { watchFile } from "node:fs";
import { z } from "zod";
import { InputError, messageOf } from "../../shared/errors/input-error.ts";
import { ROLES } from "../../shared/protocol/requests.ts";
import { nameSchema } from "../../shared/protocol/scene.ts";
import type { Logger } from "../api/monitoring/logger.ts";
import { readDocument } from "./files/document.ts";

export const tokenSchema = z.strictObject({
  name: nameSchema.describe("Who it belongs to. The journal names them."),
  role: z.enum(ROLES),
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/, "must be 64 hexadecimal digits, as `loopkeeper token` writes them"),
  devices: z
    .array(nameSchema)
    .min(1)
    .optional()
    .describe("The satellites and stations that an adapter may claim."),
});
export type Token = z.infer<typeof tokenSchema>;

const WATCH_MS = 1000;

/** Deleting the last entry leaves null, and must revoke it like any other. */
const tokensFileSchema = z.strictObject({ tokens: z.array(tokenSchema).max(10_000).nullable() });

/** A secret is 256 random bits, so a plain hash is as hard to reverse as the secret is to guess. */
export function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function newSecret(): string {
  return `lk_${randomBytes(32).toString("base64url")}`;
}

/** Why a role and a list of devices do not go together, if they don't. */
export function mismatchIn({ role, devices }: Pick<Token, "role" | "devices">): string | undefined {
  if (role === "adapter")
    return devices ? undefined : "an adapter's token needs the devices that it may claim.";
  return devices ? `only an adapter's token has devices, and this one's role is ${role}.` : undefined;
}

/** Reads a tokens file, which holds hashes. No error repeats a secret that was put there by mistake. */
export function readTokens(file: string): Token[] {
  try {
    return checkedTokens(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replaceAll(/\blk_[\w-]{16,}/g, "lk_…"));
  }
}

function checkedTokens(file: string): Token[] {
  const document = readDocument(file);
  const tokens = document.parse(tokensFileSchema).tokens ?? [];
  const seen = new Set<string>();
  for (const [index, token] of tokens.entries()) {
    const problem = seen.has(token.sha256) ? "this token is listed twice. Remove one." : mismatchIn(token);
    if (problem) throw document.errorAt(["tokens", index], problem);
    seen.add(token.sha256);
  }
  return tokens;
}

/** Reads the file again when it changes, since a restart would mute every payload. A bad file changes nothing. */
export function watchTokens(file: string, logger: Logger, changed: (tokens: Token[]) => void): void {
  watchFile(file, { interval: WATCH_MS, persistent: false }, () => {
    try {
      const tokens = readTokens(file);
      changed(tokens);
      logger.info({ file, tokens: tokens.length }, "The tokens were read again.");
    } catch (error) {
      logger.error(
        { cause: messageOf(error) },
        "The tokens file is not valid. The earlier tokens still hold.",
      );
    }
  });
}
