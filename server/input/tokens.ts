import { createHash, randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { Document, isSeq, parseDocument } from "yaml";
import { z } from "zod";
import { parseOrExplain } from "../../shared/errors/explain.ts";
import { InputError, refusalOf } from "../../shared/errors/input-error.ts";
import { ROLES } from "../../shared/protocol/requests.ts";
import { nameSchema } from "../../shared/protocol/scene.ts";
import { readDocument } from "./files/document.ts";
import { MEBIBYTE } from "./files/read-bytes.ts";
import { readText } from "./files/read-text.ts";

const tokenSchema = z.strictObject({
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
function mismatchIn({ role, devices }: Pick<Token, "role" | "devices">): string | undefined {
  if (role === "adapter")
    return devices ? undefined : "an adapter's token needs the devices that it may claim.";
  return devices ? `only an adapter's token has devices, and this one's role is ${role}.` : undefined;
}

/** Reads a tokens file, which holds hashes. No error repeats a secret that was put there by mistake. */
export function readTokens(file: string): Token[] {
  try {
    return checkedTokens(file);
  } catch (error) {
    throw new InputError(refusalOf(error).replaceAll(/\blk_[\w-]{16,}/g, "lk_…"));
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

/** The text of a tokens file with one more token. The file's comments stay. */
export function withToken(file: string, given: Token): string {
  const token = parseOrExplain(tokenSchema, given, "token");
  const mismatch = mismatchIn(token);
  if (mismatch) throw new InputError(`--device: ${mismatch}`);
  const exists = existsSync(file);
  if (exists && readTokens(file).some(({ name }) => name === token.name)) {
    throw new InputError(
      `${file} has a token for ${JSON.stringify(token.name)} already. Remove it there, or choose another name.`,
    );
  }
  const document = exists ? parseDocument(readText(file, 4 * MEBIBYTE)) : new Document({ tokens: [] });
  if (!isSeq(document.get("tokens"))) document.set("tokens", document.createNode([]));
  document.addIn(["tokens"], document.createNode(token));
  return String(document);
}
