import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { noteOf } from "../../../../client/dashboard/state/entry-ring.ts";
import { FilteredLog } from "../../../../client/dashboard/state/filtered-log.ts";

const entry = (seq, text, routine = false) => ({ seq, text, routine, tone: "plain" });

describe("the event log", () => {
  it("keeps the newest entries within its bound, and filters as it goes just as it does afresh", () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 60, maxLength: 200 }), (routines) => {
        const log = new FilteredLog(40);
        for (const [seq, routine] of routines.entries()) log.add(entry(seq, "text", routine));
        log.publish();
        const shown = log.newest(0, Infinity);
        log.setFilter({ show: "all" });
        const kept = log.newest(0, Infinity);
        expect(kept).toHaveLength(40);
        expect(kept[0].seq).toBe(routines.length - 1);
        expect(shown).toEqual(kept.filter(({ routine }) => !routine));
      }),
    );
  });

  it("gives back every text that it keeps as it was, however long and in whatever script", () => {
    const text = fc
      .string({ unit: "grapheme", maxLength: 120, size: "max" })
      .map((tail) => `L1 ${tail.replaceAll("\0", "")}`);
    fc.assert(
      fc.property(fc.array(text, { minLength: 100, maxLength: 150 }), (texts) => {
        const log = new FilteredLog(40);
        for (const [seq, sentence] of texts.entries()) log.add(entry(seq, sentence));
        log.publish();
        const kept = log.newest(0, Infinity).reverse();
        expect(kept.length).toBeGreaterThan(10);
        expect(kept.map(({ text }) => text)).toEqual(texts.slice(-kept.length));
        log.setFilter({ text: "L1" });
        expect(log.newest(0, Infinity).reverse()).toEqual(kept);
      }),
      { numRuns: 25 },
    );
  });

  it("holds 100,000 events, and finds one among them", () => {
    const log = new FilteredLog();
    for (let seq = 1; seq <= 120_000; seq++)
      log.add(entry(seq, `S${seq}'s window in L1, 02:59:30 to 06:58:51, was verified: seen on, on time.`));
    log.publish();
    expect(log.shownCount).toBe(100_000);
    log.setFilter({ text: "S20001" });
    expect(log.newest(0, 10).map(({ seq }) => seq)).toEqual([20_001]);
  });

  it("can show problems alone, but always its own notes", () => {
    const log = new FilteredLog();
    for (const [seq, tone] of ["plain", "good", "caution", "alarm", "unknown"].entries())
      log.add({ ...entry(seq, tone), tone });
    log.add(noteOf("a note"));
    log.setFilter({ show: "problems" });
    expect(log.newest(0, 10).map(({ text }) => text)).toEqual(["a note", "unknown", "alarm", "caution"]);
  });

  it("shows an entry only once it is published", () => {
    const log = new FilteredLog();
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
    const log = new FilteredLog();
    log.add(entry(1, "L1 is lit by S1."));
    log.add(entry(2, "L2 is lit by S12."));
    log.add(entry(3, "Pole (north) locked on L1."));
    log.setFilter({ text });
    expect(log.newest(0, 10).map(({ seq }) => seq)).toEqual(expected);
  });
});
