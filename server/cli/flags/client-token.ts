import { InputError } from "../../../shared/errors/input-error.ts";

export const TOKEN_FILE_HELP = "a file that holds the access token (default: $LOOPKEEPER_TOKEN)";

const MAX_FILE_BYTES = 1024 * 1024;

/** The token that a client shows to a server. It is never a flag's value, which other users could read in `ps`. */
export async function clientToken(file: string | undefined): Promise<string | undefined> {
  const { readText } = await import("../../input/files/read-text.ts");
  const token = (file === undefined ? process.env.LOOPKEEPER_TOKEN : readText(file, MAX_FILE_BYTES))?.trim();
  if (!token && file === undefined) return undefined;
  if (token && /^[!-~]+$/.test(token)) return token;
  throw new InputError(
    `${file ?? "LOOPKEEPER_TOKEN"}: this must hold one token and nothing else, in ASCII without spaces.`,
  );
}
