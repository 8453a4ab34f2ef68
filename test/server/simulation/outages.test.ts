import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sceneFrom } from "../../../server/input/configs/load-config.ts";
import { withDarkTime } from "../../../server/reports/exports/handover-dark-time.ts";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { worstGsoSeparationDeg } from "../../../shared/orbit/gso-separation.ts";
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS } from "../../../shared/time/units.ts";
import { outputOf, runNode } from "../../support/command.ts";
import { anyPolicy, EPOCH_MS, headless, only } from "../../support/headless.ts";
import { FAULTLESS, handoversIn, hour, outage, presets, started } from "../../support/outages.ts";
import { drill, FIRST, SECOND } from "../../support/scenarios.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

/** The times from which a subject's events say one thing until the next says another. */
function spells(events, isIn, endMs) {
  return events.flatMap((event, index) => {
    if (!isIn(event) || (index > 0 && isIn(events[index - 1]))) return [];
    const end = events.slice(index).find((later) => !isIn(later));
    return { seq: event.seq, fromMs: Date.parse(event.time), untilMs: end ? Date.parse(end.time) : endMs };
  });
}

describe("a satellite's outage", () => {
  it("is never transmitted in, brings nobody near the arc, and leaves no dark time that was not announced", () => {
    const anyOutage = fc.tuple(
      fc.nat(17),
      fc.integer({ min: 5 * MINUTE_MS, max: 30 * HOUR_MS }),
      fc.integer({ min: MINUTE_MS, max: 20 * HOUR_MS }),
    );
    const kinds = new Set();
    fc.assert(
      fc.property(
        fc.constantFrom(...presets.keys()),
        anyPolicy,
        fc.array(anyOutage, { minLength: 1, maxLength: 5 }),
        (preset, handover, drawn) => {
          const bare = { ...presets.get(preset), handover, stations: [], services: [] };
          const { satellites } = headless(bare).simulation.constellation;
          const outages = drawn.map(([index, afterMs, forMs]) => ({
            target: satellites[index % satellites.length],
            fromMs: EPOCH_MS + afterMs,
            untilMs: EPOCH_MS + afterMs + forMs,
          }));
          const { simulation, events } = headless({ ...bare, outages });
          const { constellation } = simulation;
          const endMs = EPOCH_MS + 2 * DAY_MS;
          simulation.runUntil(endMs);
          for (const satellite of satellites) {
            const own = only(events, "transmitter").filter((event) => event.satellite === satellite);
            for (const on of spells(own, ({ state }) => state === "on", endMs)) {
              expect(
                outages.filter(
                  ({ target, fromMs, untilMs }) =>
                    target === satellite && fromMs < on.untilMs && on.fromMs < untilMs,
                ),
              ).toEqual([]);
              for (const timeMs of [on.fromMs, on.untilMs - 1])
                expect(
                  worstGsoSeparationDeg(constellation.stateOf(satellite, timeMs).positionKm),
                ).toBeGreaterThanOrEqual(10);
            }
          }
          const guardMs = "guardS" in handover ? handover.guardS * 1000 : 0;
          for (const { id } of constellation.loops) {
            const [states, plans] = [only(events, "occupancy"), only(events, "plan")].map((all) =>
              all.filter(({ loop }) => loop === id),
            );
            for (const dark of spells(states, ({ state }) => state === "dark", endMs)) {
              if (dark.untilMs - dark.fromMs <= guardMs || dark.untilMs === endMs) continue;
              const { nextDark } = plans.findLast(({ seq }) => seq < dark.seq);
              expect(nextDark).toMatchObject({ from: isoTime(dark.fromMs), until: isoTime(dark.untilMs) });
              kinds.add(nextDark.kind);
            }
          }
          const raised = only(events, "alarm").map(({ kind }) => kind);
          expect(raised.filter((kind) => !["dark-ahead", "loop-dark"].includes(kind))).toEqual([]);
          expect(only(events, "handover-failed")).toEqual([]);
          expect(only(events, "handover").filter(({ switchErrorMs }) => switchErrorMs !== 0)).toEqual([]);
        },
      ),
      { numRuns: 30 },
    );
    expect(kinds).toContain("outage");
  });

  it("takes only its own time from the pass, and the neighbour that is farthest out stands in", async () => {
    const { run, events } = started("n4", { outages: [outage("S2", 4, 6)] });
    await run.advance(8 * 3600);
    const middle = isoTime((Date.parse(FIRST) + Date.parse(SECOND)) / 2).slice(0, 19);
    expect(handoversIn(events)).toEqual([
      `${FIRST} S3 S2`,
      `${hour(4)} S2 S3`,
      expect.stringMatching(`^${middle}.* S3 S1`),
      `${hour(6)} S1 S2`,
      `${SECOND} S2 S1`,
    ]);
    expect(run.score).toMatchObject(FAULTLESS);
  });

  it("makes no handover for the seconds of a pass that its times were rounded off", async () => {
    const [fromMs, untilMs] = [Date.parse(FIRST) + 489, Date.parse(SECOND) - 51_193];
    const { run, events } = started("n4", { outages: [{ target: "S2", fromMs, untilMs }] });
    await run.advance(8 * 3600);
    expect(handoversIn(events)).toEqual([expect.stringMatching(/ S3 S1$/)]);
    expect(run.score).toMatchObject(FAULTLESS);
  });

  it("does not end a trip when the same pass goes on after it", () => {
    const { simulation } = headless({ ...presets.get("n4"), outages: [outage("S3", 1, 2)] });
    simulation.runUntil(EPOCH_MS + MINUTE_MS);
    simulation.holds.adopt({ device: "S3", reason: "off", loop: null, passMs: null, untilMs: null });
    expect(simulation.operator.rules.trips[0].untilMs).toBeGreaterThan(Date.parse(SECOND));
  });

  it("is filled by a spare that never holds the loop otherwise", () => {
    const scene = presets.get("tundra");
    const [first] = scene.orbits.satellites;
    const satellites = [...scene.orbits.satellites, { ...first, id: "SPARE", inclinationDeg: 45 }];
    const orbits = {
      ...scene.orbits,
      satellites,
      loops: [{ ...scene.orbits.loops[0], satellites: satellites.map(({ id }) => id) }],
    };
    const holdersWith = (outages) => {
      const { simulation, events } = headless({ ...scene, orbits, outages });
      simulation.runUntil(EPOCH_MS + DAY_MS);
      return only(events, "occupancy").map(({ satellite }) => satellite);
    };
    expect(holdersWith([])).not.toContain("SPARE");
    expect(holdersWith([outage(first.id, 1, 2)]).slice(0, 3)).toEqual([first.id, "SPARE", first.id]);
  });

  it("names the soonest dark time first, whichever loop has it", () => {
    const action = { action: "plan-outage", target: "MOLNIYA-A", from: hour(0.5), until: hour(12) };
    expect(started("molniya").run.act(action).done).toMatch(
      /dark time: West from \S+T00:30.* and East from \S+T11:03/,
    );
  });

  it("is planned by an operator, who is told what dark time is left", async () => {
    const { run, events } = started("molniya");
    const plan = (target) =>
      run.act({ action: "plan-outage", target, from: hour(4), until: hour(8), reason: "burn" }).done;
    const [first, second, third] = ["MOLNIYA-A", "MOLNIYA-C", "MOLNIYA-B"].map(plan);
    expect([first, second]).toEqual(
      ["A", "C"].map(
        (name) =>
          `MOLNIYA-${name} is out of service from ${hour(4)} to ${hour(8)}. That leaves no dark time.`,
      ),
    );
    expect(third).toContain(`That leaves dark time: West from ${hour(4)} to ${hour(8)}.`);
    expect(only(events, "plan").findLast(({ loop }) => loop === "West").nextDark).toEqual({
      from: hour(4),
      until: hour(8),
      kind: "outage",
      cause:
        "MOLNIYA-B is out of service (burn), and no other satellite can stand in within the GSO limit of 10°",
    });
    await run.advance(12 * 3600);
    expect(run.score.loops.map(({ darkS }) => darkS)).toEqual([0, 4 * 3600]);
  });

  it("is dropped before it begins, or ended while under way with no blink", async () => {
    const { run, events } = started("n4", { outages: [outage("S3", 1, 2), outage("S2", 4, 6)] });
    expect(run.act({ action: "cancel-outage", target: "S3" }).done).toMatch(/is cancelled/);
    await run.advance(4.5 * 3600);
    const back = isoTime(EPOCH_MS + 4.5 * HOUR_MS + 3000);
    expect(run.act({ action: "cancel-outage", target: "S2", from: hour(4) }).done).toContain(
      `ends at ${back}`,
    );
    await run.advance(3 * 3600);
    expect(handoversIn(events)).toEqual([
      `${FIRST} S3 S2`,
      `${hour(4)} S2 S3`,
      `${back} S3 S2`,
      `${SECOND} S2 S1`,
    ]);
    expect(run.score).toMatchObject(FAULTLESS);
  });

  it("is not reached into by a cover, a hold or a moved handover", async () => {
    const { run, events } = started("n4", { outages: [outage("S3", 3.5, 9)] });
    expect(() => run.act({ action: "move-handover", target: "L1", byS: 3600 })).toThrow(
      /S3 is out of service then/,
    );
    expect(run.act({ action: "hold-handover", target: "L1" }).done).toContain(`until ${hour(3.5)}`);
    run.act({ action: "cover", target: "S2" });
    await run.advance(8 * 3600);
    expect(only(events, "transmitter").findLast(({ satellite }) => satellite === "S3")).toMatchObject({
      state: "off",
      time: hour(3.5),
    });
  });

  it.each([
    [{ target: "S99", until: hour(1) }, /unknown satellite or station/],
    [{ target: "S1", from: hour(2), until: hour(1) }, /must end after/],
    [{ target: "S1", until: "tomorrow" }, /no ISO 8601 time/],
    [{ target: "S1", from: "2030-01-01", until: "2030-01-02" }, /up to 400 days ahead/],
    [{ action: "cancel-outage", target: "S1" }, /no outage under way or to come/],
  ])("refuses %j", (request, cause) => {
    expect(() => started("n4").run.act({ action: "plan-outage", ...request })).toThrow(cause);
  });

  it("takes a scenario's own kinds of time", () => {
    const { events } = drill([
      {
        at: "1h",
        action: "plan-outage",
        target: "S2",
        from: "30m before the 2nd handover of L1",
        until: "8h",
      },
    ]);
    expect(handoversIn(events)[1]).toBe(`${isoTime(Date.parse(SECOND) - 30 * MINUTE_MS)} S2 S1`);
  });

  it("that ends before it starts is refused when its scenario is read", () => {
    expect(() => drill([{ at: "2h", action: "plan-outage", target: "S2", until: "1h" }])).toThrow(
      `the outage must end after its start, ${hour(2)}`,
    );
  });

  it("leaves no order behind for a piece of a pass that lies wholly near the arc", async () => {
    const { run, events } = started("tundra", {
      safety: { ...presets.get("tundra").safety, minGsoSeparationDeg: 46 },
      stations: [],
      services: [],
    });
    const [{ satellite, exitMs }] = run.simulation.constellation.passesOf("L1", EPOCH_MS, EPOCH_MS);
    run.act({
      action: "plan-outage",
      target: satellite,
      from: hour(0.5),
      until: isoTime(exitMs - 3 * MINUTE_MS),
    });
    await run.advance(12 * 3600);
    expect(new Set(only(events, "alarm").map(({ kind }) => kind))).toEqual(
      new Set(["dark-ahead", "loop-dark"]),
    );
  });

  it("of the whole fleet for days leaves the loop dark on its devices' evidence, with an end in the schedule", async () => {
    const { satellites } = presets.get("tundra").orbits;
    const { run, events } = started("tundra", { outages: satellites.map(({ id }) => outage(id, 1, 121)) });
    await run.advance(3 * 3600);
    expect(only(events, "occupancy").at(-1)).toMatchObject({ state: "dark", evidence: "simulated" });
    const { plan } = run.simulation.switching.plans;
    const toMs = EPOCH_MS + 6 * DAY_MS;
    const [first] = withDarkTime(plan, handoverRows(plan.served, EPOCH_MS, toMs), toMs);
    expect(first).toMatchObject({ time: hour(1), incoming: null, darkS: 120 * 3600 });
  });
});

describe("a cover in loops that are places", () => {
  const molniya = presets.get("molniya");
  const spare = { ...molniya.orbits.satellites[0], id: "SPARE", inclinationDeg: 45 };
  const satellites = [...molniya.orbits.satellites, spare];
  const loops = molniya.orbits.loops.map((loop) => ({ ...loop, satellites: satellites.map(({ id }) => id) }));
  const orbits = { ...molniya.orbits, satellites, loops };

  it("gives the satellite's passes in every loop to whichever is farthest out, until its next pass after the release", async () => {
    const { run, events } = started("molniya", { orbits });
    await run.advance(60);
    expect(run.act({ action: "cover", target: "MOLNIYA-A" }).done).not.toMatch(/gap/);
    await run.advance(23 * 3600);
    run.act({ action: "release", target: "MOLNIYA-A" });
    await run.advance(13 * 3600);
    const lit = only(events, "occupancy").filter(({ satellite }) => satellite === "SPARE");
    expect(new Set(lit.map(({ loop }) => loop))).toEqual(new Set(["East", "West"]));
    const switches = only(events, "transmitter").filter(({ satellite }) => satellite === "MOLNIYA-A");
    expect(switches.map(({ state, time }) => `${state} ${time.slice(8, 13)}`)).toEqual([
      "on 01T00",
      "off 01T00",
      "on 02T08",
    ]);
    expect(run.score.loops.map(({ darkS, overlapS }) => [darkS, overlapS])).toEqual([
      [0, 0],
      [2, 0],
    ]);
  });

  it("keeps a covered satellite off, and never has two on in a loop, through any covers and releases", () => {
    const anyStep = fc.tuple(
      fc.constantFrom(...satellites.map(({ id }) => id)),
      fc.integer({ min: 1, max: 9 * HOUR_MS }),
    );
    fc.assert(
      fc.property(fc.array(anyStep, { minLength: 2, maxLength: 8 }), (steps) => {
        const { simulation, events } = headless({ ...molniya, orbits, stations: [], services: [] });
        const covered = new Set();
        let timeMs = EPOCH_MS;
        for (const [target, forMs] of steps) {
          simulation.runUntil(timeMs);
          simulation.operator.act(
            { action: covered.delete(target) ? "release" : covered.add(target) && "cover", target },
            "test",
          );
          const seen = events.length;
          timeMs += forMs;
          simulation.runUntil(timeMs);
          const cameOn = only(events.slice(seen), "transmitter").filter(({ state }) => state === "on");
          const on = [...simulation.groundTruth.on, ...cameOn.map(({ satellite }) => satellite)];
          expect(on.filter((id) => covered.has(id))).toEqual([]);
        }
        expect(only(events, "occupancy").filter(({ state }) => state === "overlap")).toEqual([]);
        expect(
          only(events, "alarm").filter(({ kind }) => ["outside-loop", "near-gso"].includes(kind)),
        ).toEqual([]);
      }),
      { numRuns: 20 },
    );
  });
});

describe("a station's outage", () => {
  const routesOf = (events, name) =>
    only(events, "route")
      .filter(({ service }) => service === name)
      .map(({ time, route }) => [time, route.via?.[0] ?? route.unreachable]);

  it("moves a gateway's traffic to another for just that time, and says which services are cut", async () => {
    const { run, events } = started("molniya");
    await run.advance(60);
    const [, usual] = routesOf(events, "over-the-pole").at(-1);
    const other = usual === "Svalbard" ? "Fairbanks" : "Svalbard";
    const plan = (target, from, until) =>
      run.act({ action: "plan-outage", target, from: hour(from), until: hour(until) }).done;
    expect(plan(usual, 0.5, 2)).toMatch(/No service loses its route/);
    expect(plan(other, 1, 1.5)).toMatch(/leaves over-the-pole without a route/);
    await run.advance(2.5 * 3600);
    expect(routesOf(events, "over-the-pole").slice(-3)).toEqual([
      [hour(0.5), other],
      [hour(1), expect.stringMatching(/no chain of gateways/)],
      [hour(1.5), other],
    ]);
    expect(only(events, "rules").at(-1).rules.inOutage).toBeUndefined();
  });

  it("follows a jump either way", () => {
    const { simulation } = headless({ ...presets.get("molniya"), outages: [outage("Delhi", 10, 20)] });
    const outAfterJump = (hours) => {
      simulation.jump(EPOCH_MS + hours * HOUR_MS);
      simulation.runUntil(EPOCH_MS + hours * HOUR_MS);
      return simulation.operator.rules.inOutage;
    };
    expect([15, 5, 10, 20, 19].map(outAfterJump)).toEqual([
      ["Delhi"],
      undefined,
      ["Delhi"],
      undefined,
      ["Delhi"],
    ]);
  });
});

describe("a config's outages", () => {
  const stations = [{ name: "Oslo", latDeg: 60, lonDeg: 10 }];
  const config = (outages) => ({ constellation: { n: 2, loopHours: 4 }, stations, outages });

  it.each([
    [{ target: "Olso", from: hour(1), until: hour(2) }, /Did you mean "Oslo"/],
    [{ target: "S1", from: hour(2), until: hour(2) }, /must end after its start/],
    [{ target: "S1", from: "1 May", until: hour(2) }, /no ISO 8601 time/],
    [{ target: "S1", from: hour(1) }, /until/],
  ])("refuses %j", (given, cause) => {
    expect(() => sceneFrom(config([given]))).toThrow(cause);
  });

  it("show in schedule, look, route and the exports", async () => {
    const outages = ["S2", "Oslo"].map((target) => ({ target, from: hour(4), until: hour(4.5) }));
    const file = scratchFile("config.json", JSON.stringify(config(outages)));
    const at = ["--at", hour(4.25), "--json"];
    const [schedule, look, lookText, route, csv, pointing] = await Promise.all([
      outputOf(["schedule", file, "--hours", "5", "--json"]),
      outputOf(["look", file, "--site", "Oslo", ...at]),
      outputOf(["look", file, "--site", "Oslo", "--at", hour(4.25)]),
      runNode([...LOOPKEEPER, "route", file, "--from", "Oslo", "--to", "50,0", ...at]),
      outputOf(["export", "schedule", file, "--hours", "5"]),
      outputOf([
        "export",
        "pointing",
        file,
        "--site",
        "Oslo",
        "--from",
        hour(3.75),
        "--hours",
        "0.75",
        "--step",
        "900",
      ]),
    ]);
    expect(JSON.parse(schedule)).toContainEqual(
      expect.objectContaining({ time: hour(4), outgoing: "S2", incoming: "S3", darkS: 0 }),
    );
    expect(JSON.parse(look)[0]).toMatchObject({ loop: "L1", satellite: "S3" });
    expect(JSON.parse(route.stdout)).toEqual({ unreachable: "Oslo is down" });
    expect(lookText).toMatch(/^L1 .* no: the station is out of service$/m);
    expect([...pointing.matchAll(/,L1,S\d,(\w+)/g)].map(([, usable]) => usable).join()).toBe(
      "true,false,false,true",
    );
    expect(csv).toContain(`${hour(4)},L1,S2,S3`);
  });
});
