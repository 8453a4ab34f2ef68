import { expect, it } from "vitest";
import { outputOf } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";
import { serve, startLoopkeeper } from "../support/serve.ts";
import answers from "./ff4d072/files/answers.json";
import secrets from "./ff4d072/files/secrets.json";
import { released } from "./release.ts";

it.each(Object.entries(answers))("reads the release's files as it did: %s", async (line, answer) => {
  const output = await outputOf([...line.split(" "), "--json"], released("files"));
  expect(JSON.parse(output)).toMatchObject(answer);
});

it("gives each of the release's tokens its role, and no more", async () => {
  const { url } = await serve("n4", "--paused", "--tokens", released("files/tokens.yaml"));
  const statusesFor = async (secret: string, satellite = "S1") => {
    const headers = { authorization: `Bearer ${secret}` };
    const post = (name: string, body: object) =>
      fetch(`${url}/v1/${name}`, { method: "POST", headers, body: JSON.stringify(body) });
    return [
      await fetch(`${url}/v1/state`, { headers }),
      await post("action", { action: "mute", target: satellite }),
      await post("inject-fault", { fault: "gateway-down", target: "Quito" }),
    ].map(({ status }) => status);
  };
  expect(await statusesFor("lk_not-in-the-file")).toEqual([401, 401, 401]);
  expect(await statusesFor(secrets.adapter)).toEqual([403, 403, 403]);
  expect(await statusesFor(secrets.viewer)).toEqual([200, 403, 403]);
  expect(await statusesFor(secrets.operator)).toEqual([200, 200, 403]);
  expect(await statusesFor(secrets.instructor, "S4")).toEqual([200, 200, 200]);

  const tokenFile = scratchFile("bench.token", secrets.adapter);
  const claim = (id: string) =>
    startLoopkeeper(["adapter", "payload", "--server", url, "--id", id, "--token-file", tokenFile]);
  await claim("S2").printed(/Connected to/);
  expect(await claim("S3").exited()).toBe(2);
});
