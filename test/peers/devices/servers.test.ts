// Stand-ins for servers of Hamlib's protocols that are not a present Hamlib.
import { describe, expect, it } from "vitest";
import { HamlibError } from "../../../client/adapters/drivers/hamlib.ts";
import { RIGCTLD } from "../../../client/adapters/drivers/rigctld.ts";
import { capabilitiesIn } from "../../../client/adapters/drivers/rigctld-capabilities.ts";
import { startAdapter } from "../../support/adapters.ts";
import { benchRadio } from "../../support/bench-radio.ts";
import { refusalOfDevice } from "../../support/refusal.ts";
import { serve } from "../../support/serve.ts";
import { standIn } from "../../support/stand-in.ts";

const CAPS = `Caps dump for model: 214
Model name:\tTS-2000
Port type:\tRS-232
Can set Frequency:\tY
Can get Frequency:\tY
Can set PTT:\tY
Can get PTT:\tY`;

/** Knows the plain form of `F` and `f`, of `T` and `t` if it has PTT, and what is in `answers`. */
async function plainServer(answers: Record<string, string>, unknown: string | undefined, hasPtt = true) {
  const values = new Map([["f", "0"], ...(hasPtt ? [["t", "1"] as const] : [])]);
  const server = await standIn((command) => {
    const [letter = "", value] = command.split(" ");
    if (value === undefined || !values.has(letter.toLowerCase()))
      return answers[command] ?? values.get(command) ?? unknown;
    values.set(letter.toLowerCase(), value);
    return "RPRT 0";
  });
  return { ...server, values };
}

const HAMLIB_3 = {
  "\\chk_vfo": "CHKVFO 0",
  "\\dump_caps": `${CAPS}\nRPRT 0`,
};

describe("a radio behind another server", () => {
  it("works behind Hamlib 3.3, which does not answer \\set_cache at all", async () => {
    const { endpoint, values } = await plainServer(HAMLIB_3, undefined);
    const { radio, cycled } = benchRadio(RIGCTLD, endpoint, { frequencyHz: 435e6 });
    await cycled();
    expect(radio.status()).toMatchObject({ transmitting: true, evidence: "measured", fault: null });
    expect(Object.fromEntries(values)).toEqual({ f: "435000000", t: "1" });
  });

  it.each([
    ["GQRX, which lacks the + form", { "\\chk_vfo": "0" }],
    ["a server that lacks \\chk_vfo too", {}],
  ])("is tuned as a receiver, and refused as a transmitter, behind %s", async (_, answers) => {
    const [server, { address, values }] = await Promise.all([
      serve("n4", "--paused"),
      plainServer(answers, "RPRT 1", false),
    ]);
    expect(await refusalOfDevice("payload", "--rigctld", address)).toContain(
      "an earth station without --transmit",
    );
    const flags = ["--rigctld", address, "--frequency-mhz", "435"];
    const adapter = await startAdapter(server, "earth-station", "London", ...flags);
    await expect.poll(() => Number(values.get("f"))).toBeCloseTo(435e6, -4);
    expect([await adapter.stop(), adapter.output()]).toEqual([0, expect.not.stringContaining("rigctld at")]);
  });

  it("is keyed only as commanded behind a server that does not say what it can do", async () => {
    const { endpoint, values } = await plainServer({ "\\chk_vfo": "0" }, "RPRT -11");
    const refused = benchRadio(RIGCTLD, endpoint, { frequencyHz: 435e6 });
    expect((await refused.radio.supervisor.refusal).message).toMatch(/no \\dump_caps.*--allow-commanded/);
    expect(values.get("t")).toBe("0");
    const { radio, cycled } = benchRadio(RIGCTLD, endpoint, { frequencyHz: 435e6 }, { allowCommanded: true });
    await cycled();
    expect([values.get("t"), radio.status().evidence]).toEqual(["1", "commanded"]);
  });

  it("is refused as an uplink if it has no split", async () => {
    const { endpoint } = await plainServer(HAMLIB_3, undefined);
    const { radio } = benchRadio(RIGCTLD, endpoint, {}, { transmit: true });
    expect((await radio.supervisor.refusal).message).toContain("the TS-2000 cannot be put in split");
  });

  it("is refused as an uplink if its back end claims split, and knows no VFO B", async () => {
    const caps = `${CAPS}\nCan set Split VFO:\tY\nRPRT 0`;
    const { endpoint, values } = await plainServer({ ...HAMLIB_3, "\\dump_caps": caps }, "RPRT -1");
    const { radio } = benchRadio(RIGCTLD, endpoint, {}, { transmit: true });
    expect((await radio.supervisor.refusal).message).toContain("cannot be put in split");
    expect(values.get("t")).toBe("0");
  });

  it("is switched off and tried again, not refused, while the daemon says that it has no power", async () => {
    const answers = { ...HAMLIB_3, "\\set_cache 0": "RPRT -20" };
    const server = await standIn((command) => ({ ...answers, "T 0": "RPRT 0", t: "0" })[command]);
    const { radio } = benchRadio(RIGCTLD, server.endpoint, {});
    await expect.poll(() => server.commands.filter((command) => command === "\\set_cache 0").length).toBe(3);
    expect(radio.status().fault).toContain("the device is not powered on (RPRT -20)");
    expect([server.commands.includes("T 0"), server.commands.includes("T 1")]).toEqual([true, false]);
  });

  it("is told what it may be, if it does not answer at all", async () => {
    const { endpoint } = await standIn(() => undefined);
    const { radio } = benchRadio(RIGCTLD, { ...endpoint, timeoutMs: 50 }, {});
    await expect.poll(() => radio.status().fault).toContain("Either it hangs, or it is not rigctld");
  });

  // A pseudo-terminal has no control lines, so Hamlib cannot be run with these.
  it.each([
    ["0x1", false],
    ["0x5", false],
    ["0x2", true],
    ["0x3", true],
  ])("counts PTT of type %s as an echo: %s", (type, isEcho) => {
    const { pttEcho } = capabilitiesIn([`ptt_type=${type}`, ...CAPS.split("\n")]);
    expect(pttEcho !== undefined).toBe(isEcho);
  });
});

it("stops a mount behind a server that lacks the + form, and says why it is refused", async () => {
  const { address, commands } = await standIn((command) => (command === "S" ? "RPRT 0" : "RPRT 1"));
  expect(await refusalOfDevice("earth-station", "--rotctld", address)).toMatch(
    /limits .* Use Hamlib's rotctld/,
  );
  expect(commands[0]).toBe("S");
});

it("has a text of its own for each of Hamlib's 22 error codes", () => {
  const textOf = (code: number) => new HamlibError("t", -code).message.replace(/ \(RPRT.*/, "");
  const oneMore = Array.from({ length: 23 }, (_, index) => textOf(index + 1));
  expect(new Set(oneMore).size).toBe(23);
  expect([textOf(20), textOf(21)]).toEqual([
    expect.stringContaining("power"),
    expect.stringContaining("limit"),
  ]);
});
