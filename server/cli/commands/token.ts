import { type Command, Option } from "commander";
import type { Role } from "../../../shared/protocol/requests.ts";
import { saveFile } from "../terminal/write-file.ts";

interface Flags {
  role: Role;
  device?: string[];
  file: string;
}

async function addToken(given: string, { role, device: devices, file }: Flags): Promise<void> {
  const { hashOf, newSecret, withToken } = await import("../../input/tokens.ts");
  const [name, secret] = [given.trim().normalize(), newSecret()];
  saveFile(file, withToken(file, { name, role, sha256: hashOf(secret), devices }));
  console.error(`Added ${name} to ${file}. This is the only time that the token is shown:`);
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
