import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { siteOf } from "../../../shared/orbit/earth.ts";
import { EPOCH_MS, headless, only } from "../../support/headless.ts";
import { drill, FIRST, SECOND } from "../../support/scenarios.ts";

const handoversOfL1 = ({ events }: ReturnType<typeof drill>) =>
  only(events, "handover")
    .filter(({ loop }) => loop === "L1")
    .map(({ time, outgoing, incoming, gapMs }) => `${time} ${outgoing}>${incoming} ${gapMs}`);
const S2_FAILS = { at: "1h", fault: "satellite-failed", target: "S2" };

describe("with S2 failed through its pass of L1", () => {
  it.each([0.5, 1, 60, 3599, 86_400])("L1 is dark for one dwell at tickS %d", (tickS) => {
    const { score } = drill([S2_FAILS], { duration: "12h", settings: { tickS } });
    expect(score.loops.map(({ darkS }) => darkS)).toEqual([14_360.682, 0, 0, 0]);
  });

  it.each([1, 86_400])("automatic cover leaves no dark time at tickS %d", (tickS) => {
    const run = drill([S2_FAILS], { duration: "12h", settings: { tickS, safety: { autoCover: true } } });
    expect(run.score.loops.map(({ darkS, overlapS }) => darkS + overlapS)).toEqual([0, 0, 0, 0]);
    expect(only(run.events, "action")).toMatchObject([
      { by: "automatic cover", request: { action: "cover", target: "S2" } },
    ]);
  });

  it("the neighbours meet in the middle of the pass, at latitude 36.5°", () => {
    const run = drill([S2_FAILS, { at: "2h", action: "cover", target: "S2" }]);
    const [{ time = "", outgoing = "", incoming = "" } = {}] = only(run.events, "handover").filter(
      ({ loop }) => loop === "L1",
    );
    expect([outgoing, incoming]).toEqual(["S3", "S1"]);
    expect(Math.abs(Date.parse(time) - (Date.parse(FIRST) + Date.parse(SECOND)) / 2)).toBeLessThanOrEqual(1);
    const { constellation } = headless(loadConfig("n4")).simulation;
    expect(siteOf(constellation.stateOf("S3", Date.parse(time))?.positionKm as never).latDeg).toBeCloseTo(
      36.5,
      0,
    );
  });
});

it("on n8 a cover leaves part of the gap, and says so", () => {
  const timeline = [{ at: "0s", action: "cover", target: "S1" }];
  const { outcomes, score, raised } = drill(timeline, { config: "n8", duration: "24h" });
  expect(outcomes[0]).toMatch(/L\d still has a gap from .* within the GSO limit of 10°/);
  const longestS = Math.max(...score.loops.map(({ darkS }) => darkS));
  expect(longestS).toBeGreaterThan(0);
  expect(longestS).toBeLessThan(28_721);
  expect(raised.filter((id) => /near-gso|outside-loop|command-failed/.test(id))).toEqual([]);
});

it("automatic cover leaves a silent satellite alone, since it may be on", () => {
  const run = drill([{ at: "2h30m", fault: "adapter-link-down", target: "S2" }], {
    settings: { safety: { autoCover: true } },
  });
  expect(run.outcomes).toEqual([]);
  expect(run.loop("L1")).toMatchObject({ darkS: 0, overlapS: 0 });
});

it("a release in mid-pass lets the cover run to the end of that pass", () => {
  const run = drill(
    [
      { at: "1h", action: "cover", target: "S2" },
      { at: "4h", action: "release", target: "S2" },
    ],
    { duration: "30h" },
  );
  expect(run.score.loops.map(({ darkS }) => darkS)).toEqual([0, 0, 0, 0]);
  expect(
    only(run.events, "handover")
      .filter(({ incoming }) => incoming === "S2")
      .map(({ loop }) => loop),
  ).toEqual(["L3"]);
});

it("a mute is at once, lasts until it is taken back, and stops a stuck transmitter where an inhibit cannot", () => {
  const stuck = { at: "1h", fault: "transmitter-stuck-on", target: "S9" };
  expect(
    drill([
      stuck,
      { at: "1h1m", action: "inhibit", target: "S9" },
      { at: "1h2m", action: "mute", target: "S9" },
    ]).score.outsideLoopS,
  ).toBe(120);
  const all = drill([
    { at: "1h", action: "mute", target: "all" },
    { at: "6h", action: "unmute", target: "all" },
  ]);
  expect(all.score.loops.map(({ darkS }) => darkS)).toEqual([18_002, 18_002, 18_002, 18_002]);
});

it("keeps sending a mute until it gets through", () => {
  const { events } = drill([
    { at: "1h", fault: "commands-lost", target: "S3", for: "10m" },
    { at: "1h1m", action: "mute", target: "S3" },
  ]);
  const off = only(events, "transmitter").find(
    ({ satellite, state }) => satellite === "S3" && state === "off",
  );
  expect(off?.time).toBe("2026-01-01T01:10:15.000Z");
  expect(only(events, "alarm").find(({ kind }) => kind === "command-failed")).toMatchObject({
    severity: "critical",
  });
});

it("an inhibited satellite gets its window back when it is released", () => {
  const run = drill([
    { at: "2h30m", action: "inhibit", target: "S2" },
    { at: "2h55m", action: "release", target: "S2" },
  ]);
  expect(run.raised).toEqual(["handover-at-risk/L1"]);
  expect(run.loop("L1")?.darkS).toBe(0);
});

it("a resend mends a lost window", () => {
  const lost = { at: "1h", fault: "commands-lost", target: "S2", for: "90m" };
  expect(drill([lost]).loop("L1")?.darkS).toBe(14_360.682);
  expect(drill([lost, { at: "2h40m", action: "resend", target: "S2" }]).loop("L1")?.darkS).toBe(0);
});

it("a resend mends a station that has missed the word that its loop is lit again", () => {
  const timeline = [
    { at: "10m", action: "mute", target: "S8" },
    { at: "11m", fault: "commands-lost", target: "Santiago", for: "2m" },
    { at: "12m", action: "unmute", target: "S8" },
  ];
  const locked = (steps: object[]) =>
    only(drill(steps).events, "antenna").filter(
      ({ station, loop, state }) => station === "Santiago" && loop === "L3" && state === "locked",
    )[1]?.time;
  expect(locked(timeline)).toBe("2026-01-01T00:59:51.170Z");
  expect(locked([...timeline, { at: "15m", action: "resend", target: "Santiago" }])).toBe(
    "2026-01-01T00:15:01.000Z",
  );
});

describe("a handover", () => {
  const move = (at: string, byS: number) => ({ at, action: "move-handover", target: "L1", byS });

  it("moves either way with no gap, and moves add up", () => {
    expect(handoversOfL1(drill([move("1h", 600), move("3h", 60), move("4h", -30)]))).toEqual([
      "2026-01-01T03:10:30.511Z S3>S2 0",
      "2026-01-01T06:58:21.193Z S2>S1 0",
    ]);
  });

  it("is held until it is released, and goes back to its time if that has not come", () => {
    const [hold, release] = ["hold-handover", "release-handover"].map((action) => (at: string) => ({
      at,
      action,
      target: "L1",
    }));
    expect(
      handoversOfL1(
        drill([hold?.("2h") ?? {}, release?.("3h20m") ?? {}, hold?.("5h") ?? {}, release?.("6h") ?? {}]),
      ),
    ).toEqual(["2026-01-01T03:20:03.000Z S3>S2 0", `${SECOND} S2>S1 0`]);
  });

  it("that is held and forgotten still happens before the GSO limit", () => {
    const run = drill([{ at: "2h", action: "hold-handover", target: "L1" }], {
      settings: { safety: { minGsoSeparationDeg: 40 } },
    });
    expect(handoversOfL1(run)[0]).toMatch(/^2026-01-01T04:.* S3>S2 0$/);
    expect(run.raised.filter((id) => !/station-off-target|service/.test(id))).toEqual([]);
  });

  it.each([
    [move("2h59m", -29), /the payloads need 3 s of notice/],
    [move("1h", 15_000), /S2 leaves the loop at 2026-01-01T06:58:51/],
    [move("1h", 7200), /S3 would be 3\d\.\d+° from the GSO arc at 2026-01-01T04:59:30.*the limit is 45°/],
    [{ at: "1h", action: "release-handover", target: "L1" }, /is not held or moved/],
    [{ at: "2h", action: "set-policy", policy: "make-before-break", overlapS: 3600 }, /^The policy is/],
    [
      { at: "3h20m", action: "set-policy", policy: "make-before-break", overlapS: 3600 },
      /^L1 hands over at .*02:59:30.511Z. Change the policy after .*03:29:30.511Z/,
    ],
    [{ at: "1h", action: "set-policy", policy: "simultaneous", guardS: 3 }, /guardS/],
    [{ at: "1h", action: "unmute", target: "S1" }, /S1 is not muted/],
    [{ at: "1h", action: "put-back", target: "Quito" }, /not out of service/],
  ])("answers %j with its reason", (step, outcome) => {
    expect(drill([step], { settings: { safety: { minGsoSeparationDeg: 45 } } }).outcomes[0]).toMatch(outcome);
  });
});

it("refuses a policy whose overlap the interlock would not allow", () => {
  const step = { at: "1h", action: "set-policy", policy: "make-before-break", overlapS: 3600, refused: true };
  const run = drill([step], { settings: { safety: { minGsoSeparationDeg: 47 } } });
  expect(run.outcomes[0]).toMatch(
    /^The interlock refuses that policy: S\d+ would be 4\d\.\d+° from the GSO arc/,
  );
  expect(run.score.passed).toBe(true);
});

it("a change of policy holds from the next handover, with no alarm", () => {
  const policy = (at: string, more: object) => ({ at, action: "set-policy", ...more });
  const run = drill([
    policy("2h30m", { policy: "make-before-break", overlapS: 6 }),
    policy("4h", { policy: "break-before-make", guardS: 4 }),
  ]);
  expect(handoversOfL1(run)).toEqual([`${FIRST} S3>S2 -6000`, `${SECOND} S2>S1 4000`]);
  expect(run.raised).toEqual([]);
});

it("routes round a gateway or link that is out of service, and takes the short way again when it is back", () => {
  const { events, score } = drill([
    { at: "1h", action: "take-out", target: "Tarawa" },
    { at: "1h", action: "take-out", target: "L3-L1" },
    { at: "2h", action: "put-back", target: "Tarawa" },
  ]);
  const ways = (name: string) =>
    only(events, "route").flatMap(({ service, route }) =>
      service === name && "loops" in route ? route : [],
    );
  expect(ways("pacific-trunk").map(({ spaceHops }) => spaceHops)).toEqual([2, 3, 2]);
  expect(ways("pole-to-pole").map(({ loops }) => `${loops}`)).toEqual([
    "L1,L3",
    expect.not.stringMatching("L1,L3"),
  ]);
  expect(score.services.map(({ outageS }) => outageS)).toEqual([0, 0, 0]);
});

it("previews which loops an action darkens, and changes nothing", () => {
  const { simulation, events } = headless(loadConfig("n4"));
  simulation.runUntil(EPOCH_MS);
  const count = events.length;
  expect(simulation.operator.preview({ action: "inhibit", target: "S2" }, "test").darkens[0]).toEqual({
    loop: "L1",
    fromMs: Date.parse(FIRST),
  });
  expect(simulation.operator.preview({ action: "mute", target: "S3" }, "test").darkens[0]).toEqual({
    loop: "L1",
    fromMs: EPOCH_MS,
  });
  expect(simulation.operator.preview({ action: "cover", target: "S2" }, "test").darkens).toEqual([]);
  expect(
    simulation.operator.preview({ action: "set-policy", policy: "break-before-make" }, "test").darkens,
  ).toEqual([]);
  expect(simulation.operator.preview({ action: "mute", target: "S3" }, "test").timeMs).toBe(EPOCH_MS);
  simulation.runUntil(EPOCH_MS);
  expect(events).toHaveLength(count);
});

it.each([
  [
    "a released hold",
    { action: "hold-handover", target: "L1" },
    { action: "release-handover", target: "L1" },
  ],
  ["a released cover", { action: "cover", target: "S2" }, { action: "release", target: "S2" }],
])("keeps sending a window that %s has cut short, under a critical alarm", (_, stretch, cut) => {
  const { score, events } = drill([
    { at: "2h40m", ...stretch },
    { at: "2h45m", fault: "commands-lost", target: "S3", for: "5m" },
    { at: "2h45m1s", ...cut },
  ]);
  expect(score.outsideLoopS).toBe(0);
  expect(
    only(events, "alarm").map(
      ({ time, change, severity, message }) => `${time.slice(11, 19)} ${change} ${severity}: ${message}`,
    ),
  ).toEqual([
    expect.stringMatching(/^02:45:16 raised critical: S3 has not confirmed that its windows were cut/),
    expect.stringMatching(/^02:50:16 cleared/),
  ]);
});

it.each([
  [{ action: "hold-handover", target: "L1" }],
  [{ action: "move-handover", target: "L1", byS: 3600 }],
  [{ action: "cover", target: "S2" }],
])("covers a holder that is past its own pass, after %j", (stretch) => {
  const { events, loop } = drill([
    { at: "2h40m", ...stretch },
    { at: "3h10m", action: "cover", target: "S3" },
  ]);
  expect(only(events, "transmitter").findLast(({ satellite }) => satellite === "S3")).toMatchObject({
    time: "2026-01-01T03:10:00.000Z",
    state: "off",
  });
  expect(loop("L1")?.darkS).toBe(2);
});

it("says that a cover leaves a gap when a neighbour is kept off", () => {
  const { outcomes } = drill([
    { at: "1m", action: "inhibit", target: "S1" },
    { at: "2m", action: "cover", target: "S2" },
  ]);
  expect(outcomes[1]).toMatch(/L1 still has a gap from 2026-01-01T04:59:10/);
});
