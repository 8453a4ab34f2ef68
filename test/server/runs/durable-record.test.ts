import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { durableRecordIn, recordInMemory } from "../../../server/runs/journal/durable-record.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { scratchFolder } from "../../support/scratch.ts";

const filesIn = (folder: string) => ["holds.0", "holds.1"].map((name) => join(folder, name));
const contentsOf = (folder: string) => filesIn(folder).map((file) => readFileSync(file));

/** Writes a value, and gives the one file that this changed. */
async function changeBy(folder: string, write: () => Promise<void>) {
  const before = contentsOf(folder);
  await write();
  const changes = filesIn(folder)
    .map((file, index) => ({ file, before: before[index] as Buffer, after: readFileSync(file) }))
    .filter(({ before, after }) => !before.equals(after));
  expect(changes).toHaveLength(1);
  return changes[0] as (typeof changes)[number];
}

describe("a durable record", () => {
  it.each([
    ["in files", () => durableRecordIn(join(scratchFolder(), "new"), "holds")],
    ["in memory", recordInMemory],
  ])("%s gives nothing at first, and then each value as it was when written", async (_, open) => {
    const record = open();
    expect(record.read()).toBeUndefined();
    for (const muted of [["S3"], ["Zürich\n".repeat(70_000)], ["S1"], []]) {
      const value = { muted: [...muted] };
      const written = record.write(value);
      value.muted.push("afterwards");
      await written;
      expect(record.read()).toEqual({ muted });
    }
  });

  it("gives the earlier value wherever a write is torn, and writes over the torn file next", async () => {
    const folder = scratchFolder();
    const record = durableRecordIn(folder, "holds");
    await record.write("first");
    await record.write({ muted: ["S1"] });
    const { file, before, after } = await changeBy(folder, () => record.write({ muted: ["S1", "S3"] }));
    const first = after.findIndex((byte, at) => byte !== before[at]);
    const last = after.findLastIndex((byte, at) => byte !== before[at]);
    for (let at = first + 1; at < last; at += 3) {
      for (const [head, tail] of [
        [after, before],
        [before, after],
      ] as const) {
        writeFileSync(file, Buffer.concat([head.subarray(0, at), tail.subarray(at)]), { flag: "r+" });
        expect(record.read()).toEqual({ muted: ["S1"] });
      }
    }
    const restarted = durableRecordIn(folder, "holds");
    expect((await changeBy(folder, () => restarted.write("next"))).file).toBe(file);
    expect(restarted.read()).toBe("next");
  });

  it("gives nothing after a torn first write", async () => {
    const folder = scratchFolder();
    const record = durableRecordIn(folder, "holds");
    await record.write("first");
    for (const file of filesIn(folder)) if (readFileSync(file).includes("first")) writeFileSync(file, "");
    expect(record.read()).toBeUndefined();
  });

  it.each(["damaged", "gone"])("refuses one damaged file when the other is %s, each time", async (other) => {
    const folder = scratchFolder();
    for (const file of filesIn(folder).slice(other === "gone" ? 1 : 0)) writeFileSync(file, "\0\0\0");
    const record = durableRecordIn(folder, "holds");
    await expect(record.write("over it")).rejects.toThrow(InputError);
    expect(() => record.read()).toThrow(/are damaged.* remove .*holds\.0 and .*holds\.1\.$/);
  });

  it("stores a burst in one write, and a value that comes during it in the next", async () => {
    const folder = scratchFolder();
    const record = durableRecordIn(folder, "holds");
    await record.write(0);
    await changeBy(folder, async () => void (await Promise.all([1, 2, 3].map((n) => record.write(n)))));
    expect(record.read()).toBe(3);
    const underWay = record.write(4);
    await new Promise(setImmediate);
    await Promise.all([underWay, record.write(5)]);
    expect(record.read()).toBe(5);
  });

  it("rejects with the cause while its folder is unusable, and writes again once that is mended", async () => {
    const folder = join(scratchFolder(), "data");
    writeFileSync(folder, "");
    const record = durableRecordIn(folder, "holds");
    expect(record.read()).toBeUndefined();
    await expect(record.write(1)).rejects.toThrow(/EEXIST/);
    rmSync(folder);
    mkdirSync(folder);
    await record.write(2);
    expect(record.read()).toBe(2);
  });
});
