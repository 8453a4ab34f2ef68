import { setTimeout as sleep } from "node:timers/promises";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type MockServer, Violation } from "./mock-server.ts";
import type { ConformanceRule } from "./rule.ts";

const reportType = ({ hello }: MockServer): "telemetry" | "pointing" =>
  hello?.kind === "payload" ? "telemetry" : "pointing";

/** The rules for every kind of adapter. */
export const SESSION_RULES: readonly ConformanceRule[] = [
  {
    name: "hello",
    demand: `opens with a hello for protocol ${PROTOCOL_VERSION}`,
    async check({ hello }): Promise<void> {
      if (hello?.protocol !== PROTOCOL_VERSION)
        throw new Violation(`it asks for protocol ${hello?.protocol}`);
    },
  },
  {
    name: "heartbeat",
    demand: "pings, and reports at least once a second with the right time",
    async check(mock): Promise<void> {
      const { mark, toleranceMs } = mock;
      const fromMs = mock.now();
      await sleep(SECOND_MS + mock.beatMs);
      const reports = mock.all(reportType(mock), mark);
      const timesMs = [fromMs, ...reports.map(({ arrivedMs }) => arrivedMs), mock.now()];
      const gapMs = Math.max(...timesMs.slice(1).map((timeMs, index) => timeMs - (timesMs[index] ?? timeMs)));
      const last = reports.at(-1);
      if (!last || gapMs > SECOND_MS + toleranceMs)
        throw new Violation(`it sent no report for ${Math.round(gapMs)} ms`);
      if (last.anchor !== mock.anchor.id)
        throw new Violation(`it reports under anchor ${last.anchor}, but the latest is ${mock.anchor.id}`);
      const errorMs = Math.round(last.timeMs - last.arrivedMs);
      if (Math.abs(errorMs) > toleranceMs)
        throw new Violation(`the time in its reports is off by ${errorMs} ms`);
      await mock.first("ping", mark, "it does not ping, so it cannot keep its clock in step");
    },
  },
  {
    name: "advance",
    demand: "answers advance when its clock gets there",
    async check(mock): Promise<void> {
      const { mark } = mock;
      const timeMs = mock.now() + mock.beatMs;
      mock.send({ type: "advance", id: 41, timeMs });
      const { arrivedMs } = await mock.first(
        "reached",
        mark,
        'no "reached" came with its id',
        ({ id }) => id === 41,
      );
      if (arrivedMs < timeMs - mock.toleranceMs)
        throw new Violation(`it answered ${Math.round(timeMs - arrivedMs)} ms early`);
    },
  },
  {
    name: "extensions",
    demand: "ignores types and fields that it does not know",
    async check(mock): Promise<void> {
      const { mark } = mock;
      mock.sendRaw({ type: "weather", rainMmH: 12 });
      mock.anchor = { ...mock.anchor, id: mock.anchor.id + 1 };
      mock.sendRaw({ type: "clock", anchor: { ...mock.anchor, source: "gps" }, note: "new" });
      const complaint = "it stopped following after an unknown type and field";
      await mock.first(reportType(mock), mark, complaint, ({ anchor }) => anchor === mock.anchor.id);
      if (mock.all("hello", mark).length > 0) throw new Violation("it dropped the connection");
    },
  },
];

/** Tried last, when every kind of message has been seen. */
export const SCHEMA_RULE: ConformanceRule = {
  name: "schema",
  demand: "sends only valid messages",
  async check({ invalid }): Promise<void> {
    if (invalid[0] !== undefined) throw new Violation(invalid[0]);
  },
};
