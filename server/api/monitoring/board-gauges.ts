import { elementAges } from "../../../shared/orbit/element-age.ts";
import { severitySchema } from "../../../shared/protocol/alarms.ts";
import { loopEvidence, satelliteEvidence, stationEvidence } from "../../../shared/protocol/board-evidence.ts";
import { evidenceSchema } from "../../../shared/protocol/evidence.ts";
import { isCovered, type Rules } from "../../../shared/protocol/rules.ts";
import { occupancyStateSchema, transmitterStateSchema } from "../../../shared/protocol/vocabulary.ts";
import { DAY_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Feed } from "../../runs/publishing/feed.ts";

type Series = readonly [labels: Record<string, string>, value: number];

/** Adds a gauge whose series are worked out anew for each scrape. */
export type AddGauge = (name: string, help: string, labelNames: string[], samples: () => Series[]) => void;

/** A series for each of `options` as the value of `label`: 1 for the `present` one, and 0 for the others. */
function oneOf(
  labels: Record<string, string>,
  label: string,
  { options }: { options: readonly string[] },
  present: string,
): Series[] {
  return options.map((option) => [{ ...labels, [label]: option }, Number(option === present)]);
}

function overridesOf(rules: Rules, satellites: readonly string[]): Series[] {
  const targets = {
    mute: rules.muted,
    trip: (rules.trips ?? []).map(({ device }) => device),
    inhibit: rules.inhibited,
    cover: satellites.filter((satellite) => isCovered(rules, satellite)),
    "take-out": rules.out,
    outage: rules.inOutage ?? [],
  };
  return Object.entries(targets).flatMap(([kind, names]) =>
    names.map((target): Series => [{ kind, target }, 1]),
  );
}

function addStateGauges(gauge: AddGauge, feed: Feed): void {
  gauge(
    "loopkeeper_loop_occupancy",
    "1 for the state in which a loop is observed to be.",
    ["loop", "state"],
    () =>
      feed.constellation.loops.flatMap(({ id: loop }) => {
        const observed = feed.board.occupancy.find((event) => event.loop === loop)?.state ?? "unknown";
        return oneOf({ loop }, "state", occupancyStateSchema, observed);
      }),
  );
  gauge(
    "loopkeeper_transmitter_state",
    "1 for the state that a satellite's payload, or a station's real uplink, reports.",
    ["kind", "device", "state"],
    () => {
      const payloads = new Map(feed.board.transmitters.map(({ satellite, state }) => [satellite, state]));
      return [
        ...feed.constellation.satellites.flatMap((device) =>
          oneOf(
            { kind: "payload", device },
            "state",
            transmitterStateSchema,
            payloads.get(device) ?? "unknown",
          ),
        ),
        ...feed.board.uplinks.flatMap(({ station, state }) =>
          oneOf({ kind: "uplink", device: station }, "state", transmitterStateSchema, state),
        ),
      ];
    },
  );
  gauge("loopkeeper_service_up", "1 while a service has a route.", ["service"], () =>
    feed.board.routes.map(({ service, route }) => [{ service }, Number("loops" in route)]),
  );
  gauge("loopkeeper_alarms_active", "Alarms whose cause holds.", ["severity"], () =>
    severitySchema.options.map((severity) => [
      { severity },
      feed.board.alarms.filter((alarm) => alarm.active && alarm.severity === severity).length,
    ]),
  );
}

function addEvidenceGauges(gauge: AddGauge, feed: Feed): void {
  const add = (subject: string, names: () => readonly string[], evidenceOf: typeof loopEvidence): void =>
    gauge(
      `loopkeeper_${subject}_evidence`,
      `1 for what a ${subject}'s state rests on. Only "measured" is read from real devices.`,
      [subject, "evidence"],
      () =>
        names().flatMap((name) =>
          oneOf({ [subject]: name }, "evidence", evidenceSchema, evidenceOf(feed.board, name)),
        ),
    );
  add("loop", () => feed.constellation.loops.map(({ id }) => id), loopEvidence);
  add("satellite", () => feed.constellation.satellites, satelliteEvidence);
  add("station", () => feed.scene.stations.map(({ name }) => name), stationEvidence);
}

function addPlanGauges(gauge: AddGauge, feed: Feed): void {
  gauge("loopkeeper_override", "1 for each override that stands until it is ended.", ["kind", "target"], () =>
    overridesOf(feed.board.rules, feed.constellation.satellites),
  );
  gauge(
    "loopkeeper_next_dark_seconds",
    "Simulation time until the dark time that the plan knows of; 0 while it lasts.",
    ["loop", "kind"],
    () =>
      feed.board.plans.flatMap(({ loop, nextDark }): Series[] => {
        if (!nextDark) return [];
        const leftMs = Math.max(0, Date.parse(nextDark.from) - feed.frame.timeMs);
        return [[{ loop, kind: nextDark.kind }, leftMs / SECOND_MS]];
      }),
  );
  gauge(
    "loopkeeper_element_age_seconds",
    "Simulation time since the epoch of a satellite's imported elements; negative before it.",
    ["satellite"],
    () =>
      elementAges(feed.scene.orbits, feed.frame.timeMs).map(({ satellite, ageDays }) => [
        { satellite },
        Math.round(ageDays * DAY_MS) / SECOND_MS,
      ]),
  );
}

/** What the run's board shows, what that rests on, and what lies ahead. */
export function addBoardGauges(gauge: AddGauge, feed: Feed): void {
  addStateGauges(gauge, feed);
  addEvidenceGauges(gauge, feed);
  addPlanGauges(gauge, feed);
}
