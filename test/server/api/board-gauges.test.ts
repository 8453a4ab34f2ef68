import { expect, it } from "vitest";
import { logEvents } from "../../../server/api/monitoring/logger.ts";
import { followMetrics } from "../../../server/api/monitoring/metrics.ts";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { csvLines } from "../../../server/reports/exports/events.ts";
import { RecentEvents } from "../../../server/runs/journal/event-store.ts";
import { Feed } from "../../../server/runs/publishing/feed.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { EventBody, RunEvent } from "../../../shared/protocol/events.ts";
import { NO_RULES } from "../../../shared/protocol/rules.ts";
import { DAY_MS, isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/headless.ts";

const NOW_MS = EPOCH_MS + 2 * DAY_MS;
const UPLINK: EventBody = { type: "uplink", station: "Denver", state: "on", evidence: "commanded" };
const stamped = (body: EventBody, seq = 1) => ({ ...body, seq, time: isoTime(NOW_MS) }) as RunEvent;

/** A feed of `tundra`, two days after its epoch, as a relay would have it. */
function tundraFeed() {
  const [feed, scene] = [new Feed(), loadConfig("tundra")];
  const frame = { timeMs: NOW_MS, lagMs: 0, ticksPerSample: 1 };
  const metrics = followMetrics(
    feed,
    () => undefined,
    () => ({}),
  );
  const [constellation, store] = [createConstellation(scene.orbits), new RecentEvents(10)];
  feed.reset({ run: "run", scene, constellation, source: {}, store, board: EMPTY_BOARD, frame });
  return {
    feed,
    publish: (...bodies: EventBody[]) =>
      feed.publish(
        bodies.map((body, index) => stamped(body, feed.board.seq + index + 1)),
        frame,
      ),
    lines: async (pattern: RegExp) =>
      (await metrics.text()).split("\n").flatMap((line) => {
        const short = line.replace(/^loopkeeper_/, "");
        return short !== line && pattern.test(short) ? short : [];
      }),
  };
}

it("gives each device's state and evidence, and for one that has not reported neither off nor measured", async () => {
  const { publish, lines } = tundraFeed();
  publish(
    { type: "transmitter", satellite: "TUNDRA-1", state: "on", evidence: "measured" },
    { type: "transmitter", satellite: "TUNDRA-2", state: "off", evidence: "simulated" },
    UPLINK,
    { type: "antenna", station: "Denver", loop: "L1", state: "locked", evidence: "measured" },
  );
  expect(await lines(/^(transmitter_state|(loop|satellite)_evidence|station_evidence.*Denver).* 1$/)).toEqual(
    [
      'transmitter_state{kind="payload",device="TUNDRA-1",state="on"} 1',
      'transmitter_state{kind="payload",device="TUNDRA-2",state="off"} 1',
      'transmitter_state{kind="payload",device="TUNDRA-3",state="unknown"} 1',
      'transmitter_state{kind="uplink",device="Denver",state="on"} 1',
      'loop_evidence{loop="L1",evidence="none"} 1',
      'satellite_evidence{satellite="TUNDRA-1",evidence="measured"} 1',
      'satellite_evidence{satellite="TUNDRA-2",evidence="simulated"} 1',
      'satellite_evidence{satellite="TUNDRA-3",evidence="none"} 1',
      'station_evidence{station="Denver",evidence="commanded"} 1',
    ],
  );
});

it("gives standing overrides and known dark time while they last, and the age of the elements", async () => {
  const { publish, lines } = tundraFeed();
  const plan = { type: "plan", loop: "L1", holder: null, next: null } as const;
  const darkIn = (leadMs: number): EventBody => ({
    ...plan,
    nextDark: { from: isoTime(NOW_MS + leadMs), until: null, cause: "TUNDRA-1 is muted", kind: "mute" },
  });
  const trips = [{ device: "TUNDRA-2", reason: "unkeyed", loop: null, passMs: null, untilMs: null }];
  const rules = { ...NO_RULES, muted: ["TUNDRA-1", "Denver"], inhibited: ["TUNDRA-3"], trips };
  publish({ type: "rules", rules }, darkIn(90_500));
  expect(await lines(/^(override|next_dark|element_age.*-1)/)).toEqual([
    'override{kind="mute",target="TUNDRA-1"} 1',
    'override{kind="mute",target="Denver"} 1',
    'override{kind="trip",target="TUNDRA-2"} 1',
    'override{kind="inhibit",target="TUNDRA-3"} 1',
    'next_dark_seconds{loop="L1",kind="mute"} 90.5',
    'element_age_seconds{satellite="TUNDRA-1"} 172800',
  ]);
  publish(darkIn(-1000));
  expect(await lines(/^next_dark/)).toEqual(['next_dark_seconds{loop="L1",kind="mute"} 0']);
  publish({ type: "rules", rules: NO_RULES }, plan);
  expect(await lines(/^(override|next_dark)/)).toEqual([]);
});

it("logs and exports an uplink with its station, state and evidence", () => {
  const { feed, publish } = tundraFeed();
  const logged: object[] = [];
  const ignore = () => {};
  logEvents(feed, { error: ignore, warn: ignore, info: (fields) => logged.push(fields), debug: ignore });
  publish(UPLINK);
  expect(logged).toMatchObject([{ event: UPLINK }]);
  const [header, row] = csvLines([stamped(UPLINK)]);
  expect(header).toMatch(/,type,about,state,by,text,switchErrorMs,json\s+$/);
  expect(row).toContain(',uplink,Denver,on,,commanded,,"{');
});
