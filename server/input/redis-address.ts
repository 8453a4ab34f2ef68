import { InputError } from "../../shared/errors/input-error.ts";

export const PASSWORD_VARIABLE = "LOOPKEEPER_REDIS_PASSWORD";

export interface RedisAddress {
  /** Without user or password, so that it can be shown. */
  readonly url: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
}

/** Reads `--redis`. No error repeats the text, which may hold a password. */
export function redisAddressOf(text: string, env: NodeJS.ProcessEnv = process.env): RedisAddress {
  try {
    const { protocol, host, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && host !== "" && /^(\/\d*)?$/.test(pathname + search + hash)) {
      return {
        url: `${protocol}//${host}${pathname}`,
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || env[PASSWORD_VARIABLE] || undefined,
      };
    }
  } catch {
    // Explained below.
  }
  throw new InputError(
    "--redis must be redis://[USER@]HOST[:PORT][/DATABASE], or rediss://… for TLS. " +
      `Put a password in $${PASSWORD_VARIABLE}.`,
  );
}
