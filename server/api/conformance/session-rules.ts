import { setTimeout as sleep } from "node:timers/promises";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Rule } from "./rule.ts";
import { Breach, type Stage } from "./stage.ts";

const reportType = ({ hello }: Stage): "telemetry" | "pointing" =>
  hello?.kind === "payload" ? "telemetry" : "pointing";

/** The rules for every kind of adapter. */
export const SESSION_RULES: readonly Rule[] = [
  {
    name: "hello",
    demand: `opens with a hello for protocol ${PROTOCOL_VERSION}`,
    async check({ hello }): Promise<void> {
      if (hello?.protocol !== PROTOCOL_VERSION) throw new Breach(`it asks for protocol ${hello?.protocol}`);
    },
  },
  {
    name: "heartbeat",
    demand: "pings, and reports at least once a second with the right time",
    async check(stage): Promise<void> {
      const { mark, toleranceMs } = stage;
      const fromMs = stage.now();
      await sleep(SECOND_MS + stage.beatMs);
      const reports = stage.all(reportType(stage), mark);
      const timesMs = [fromMs, ...reports.map(({ arrivedMs }) => arrivedMs), stage.now()];
      const gapMs = Math.max(...timesMs.slice(1).map((timeMs, index) => timeMs - (timesMs[index] ?? timeMs)));
      const last = reports.at(-1);
      if (!last || gapMs > SECOND_MS + toleranceMs)
        throw new Breach(`it sent no report for ${Math.round(gapMs)} ms`);
      if (last.anchor !== stage.anchor.id)
        throw new Breach(`it reports under anchor ${last.anchor}, but the latest is ${stage.anchor.id}`);
      const errorMs = Math.round(last.timeMs - last.arrivedMs);
      if (Math.abs(errorMs) > toleranceMs)
        throw new Breach(`the time in its reports is off by ${errorMs} ms`);
      await stage.first("ping", mark, "it does not ping, so it cannot keep its clock in step");
    },
  },
  {
    name: "advance",
    demand: "answers advance when its clock gets there",
    async check(stage): Promise<void> {
      const { mark } = stage;
      const timeMs = stage.now() + stage.beatMs;
      stage.send({ type: "advance", id: 41, timeMs });
      const { arrivedMs } = await stage.first(
        "reached",
        mark,
        'no "reached" came with its id',
        ({ id }) => id === 41,
      );
      if (arrivedMs < timeMs - stage.toleranceMs)
        throw new Breach(`it answered ${Math.round(timeMs - arrivedMs)} ms early`);
    },
  },
  {
    name: "extensions",
    demand: "ignores types and fields that it does not know",
    async check(stage): Promise<void> {
      const { mark } = stage;
      stage.sendRaw({ type: "weather", rainMmH: 12 });
      stage.anchor = { ...stage.anchor, id: stage.anchor.id + 1 };
      stage.sendRaw({ type: "clock", anchor: { ...stage.anchor, source: "gps" }, note: "new" });
      const complaint = "it stopped following after an unknown type and field";
      await stage.first(reportType(stage), mark, complaint, ({ anchor }) => anchor === stage.anchor.id);
      if (stage.all("hello", mark).length > 0) throw new Breach("it dropped the connection");
    },
  },
];

/** Tried last, when every kind of message has been seen. */
export const SCHEMA_RULE: Rule = {
  name: "schema",
  demand: "sends only valid messages",
  async check({ invalid }): Promise<void> {
    if (invalid[0] !== undefined) throw new Breach(invalid[0]);
  },
};
