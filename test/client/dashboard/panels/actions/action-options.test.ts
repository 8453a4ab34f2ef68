import { describe, expect, it } from "vitest";
import { actionOptions } from "../../../../../client/dashboard/panels/actions/action-options.ts";
import { faultOptions } from "../../../../../client/dashboard/panels/fault-injection/fault-options.ts";
import { overridesOf } from "../../../../../client/dashboard/wording/overrides.ts";
import { actionSchema } from "../../../../../shared/protocol/actions.ts";
import { faultSchema } from "../../../../../shared/protocol/faults.ts";
import { run, scene } from "../../samples.ts";

const bodyOf = ({ body, targets, numbers = [], texts = [] }) => ({
  ...body,
  ...Object.fromEntries(
    texts.filter(({ required }) => required).map(({ name }) => [name, "2026-01-02 03:04"]),
  ),
  ...(targets && { target: targets[0] }),
  ...Object.fromEntries(
    numbers.filter(({ initial }) => initial !== undefined).map(({ name, initial }) => [name, initial]),
  ),
});
const namesIn = (schema, key) => new Set(schema.options.map(({ shape }) => shape[key].value));

describe("the console's forms", () => {
  it("offer every action of the protocol, those on alarms apart, as the protocol spells it", () => {
    const offered = actionOptions(run).map((option) => actionSchema.parse(bodyOf(option)).action);
    expect(new Set([...offered, "acknowledge", "shelve", "unshelve", "clear"])).toEqual(
      namesIn(actionSchema, "action"),
    );
  });

  it("offer to mute and unmute a station", () => {
    const taking = actionOptions(run).filter(({ targets }) => targets?.includes("Svalbard"));
    expect(taking.map(({ body }) => body.action)).toEqual([
      "resend",
      "mute",
      "unmute",
      "plan-outage",
      "cancel-outage",
    ]);
  });

  it("offer every fault, with all its settings", () => {
    const bodies = faultOptions(run).map(bodyOf);
    expect(bodies.map((body) => faultSchema.parse(body))).toEqual(bodies);
    expect(new Set(bodies.map(({ fault }) => fault))).toEqual(namesIn(faultSchema, "fault"));
  });

  it("offer to undo each override that is still in force", () => {
    const rules = {
      policy: { policy: "break-before-make", guardS: 2 },
      muted: ["S1"],
      trips: [{ device: "S5", reason: "Switched off.", untilMs: 20 }],
      inhibited: ["S2"],
      covers: [
        { satellite: "S3", fromMs: 0, untilMs: null },
        { satellite: "S4", fromMs: 0, untilMs: 5 },
      ],
      moves: [
        { loop: "L1", plannedMs: 5, toMs: 20, held: true },
        { loop: "L2", plannedMs: 5, toMs: 8, held: false },
      ],
      out: ["Quito"],
      outages: [
        { target: "S6", fromMs: 0, untilMs: 5 },
        { target: "S7", fromMs: 20, untilMs: 30 },
      ],
    };
    expect(
      overridesOf(rules, scene, 10).map(({ undo }) =>
        Object.values(actionSchema.parse(undo.request)).join(" "),
      ),
    ).toEqual([
      "unmute S1",
      "unmute S5",
      "release S2",
      "release S3",
      "release-handover L1",
      "put-back Quito",
      "cancel-outage S7 1970-01-01T00:00:00.020Z",
      "set-policy simultaneous",
    ]);
  });
});
