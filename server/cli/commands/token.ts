import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Role } from "../../../shared/protocol/requests.ts";
import { saveFile } from "../terminal/save-file.ts";

interface Flags {
  role: Role;
  device?: string[];
  file: string;
}

async function addToken(given: string, { role, device: devices, file }: Flags): Promise<void> {
  const [
    { hashOf, mismatchIn, newSecret, readTokens, tokenSchema },
    { parseOrExplain },
    { readText, MEBIBYTE },
    yaml,
  ] = await Promise.all([
    import("../../input/tokens.ts"),
    import("../../../shared/errors/explain.ts"),
    import("../../input/files/read-text.ts"),
    import("yaml"),
  ]);
  const secret = newSecret();
  const token = parseOrExplain(
    tokenSchema,
    { name: given.normalize(), role, sha256: hashOf(secret), devices },
    "token",
  );
  const mismatch = mismatchIn(token);
  if (mismatch) throw new InputError(`--device: ${mismatch}`);
  const exists = existsSync(file);
  if (exists && readTokens(file).some(({ name }) => name === token.name)) {
    throw new InputError(
      `${file} has a token for ${JSON.stringify(token.name)} already. Remove it there, or choose another name.`,
    );
  }
  const document = exists
    ? yaml.parseDocument(readText(file, 4 * MEBIBYTE))
    : new yaml.Document({ tokens: [] });
  if (!yaml.isSeq(document.get("tokens"))) document.set("tokens", document.createNode([]));
  document.addIn(["tokens"], document.createNode(token));
  saveFile(file, String(document));
  console.error(`Added ${token.name} to ${file}. This is the only time that the token is shown:`);
  console.log(secret);
}

export function register(program: Command): void {
  program
    .command("token")
    .description("make an access token, print it once, and add its hash to a tokens file")
    .argument("<NAME>", "who it is for; the journal names them")
    .addOption(
      new Option("--role <ROLE>")
        .choices(["viewer", "operator", "instructor", "adapter"])
        .makeOptionMandatory(),
    )
    .option(
      "--device <ID>",
      "a satellite or station that an adapter may claim; repeat it for more",
      (id: string, ids: string[] = []) => [...ids, id.normalize()],
    )
    .option("--file <FILE>", "the tokens file", "tokens.yaml")
    .action(addToken);
}
