import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EventLog } from "../../../../client/dashboard/feed/event-log.ts";

const entry = (seq, text, routine = false) => ({ seq, text, routine, tone: "plain" });

describe("the event log", () => {
  it("keeps the newest entries within its bound, and filters as it goes just as it does afresh", () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 60, maxLength: 200 }), (routines) => {
        const log = new EventLog(40);
        for (const [seq, routine] of routines.entries()) log.add(entry(seq, "text", routine));
        log.publish();
        const shown = log.newest(0, Infinity);
        log.setFilter({ routine: true });
        const kept = log.newest(0, Infinity);
        expect([40, 41]).toContain(kept.length);
        expect(kept[0].seq).toBe(routines.length - 1);
        expect(shown).toEqual(kept.filter(({ routine }) => !routine));
      }),
    );
  });

  it("shows an entry only once it is published", () => {
    const log = new EventLog();
    log.add(entry(1, "first"));
    log.publish();
    log.add(entry(2, "second"));
    expect(log.newest(0, 10).map(({ seq }) => seq)).toEqual([1]);
  });

  it.each([
    ["s1", [1]],
    ["LIT l2", [2]],
    ["(north", [3]],
    [".*", []],
    ["  ", [3, 2, 1]],
  ])("finds the words %j", (text, expected) => {
    const log = new EventLog();
    log.add(entry(1, "L1 is lit by S1."));
    log.add(entry(2, "L2 is lit by S12."));
    log.add(entry(3, "Pole (north) locked on L1."));
    log.setFilter({ text });
    expect(log.newest(0, 10).map(({ seq }) => seq)).toEqual(expected);
  });
});
