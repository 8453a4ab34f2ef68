import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TaskQueue } from "../../../shared/time/task-queue.ts";

describe("TaskQueue", () => {
  it("runs what is due and not cancelled, by time and then in the order added", () => {
    const anyTasks = fc.array(fc.record({ timeMs: fc.nat(9), cancelled: fc.boolean() }), { maxLength: 40 });
    fc.assert(
      fc.property(anyTasks, fc.nat(9), (tasks, nowMs) => {
        const queue = new TaskQueue();
        const ran = [];
        const numbered = tasks.map((task, order) => ({ ...task, order }));
        for (const task of numbered) {
          const handle = queue.at(task.timeMs, () => ran.push(task));
          if (task.cancelled) handle.cancel();
        }
        while (queue.runNext(nowMs));
        const live = numbered.filter(({ cancelled }) => !cancelled).sort((a, b) => a.timeMs - b.timeMs);
        expect(ran).toEqual(live.filter(({ timeMs }) => timeMs <= nowMs));
        expect(queue.nextMs).toBe(live[ran.length]?.timeMs ?? Infinity);
      }),
    );
  });
});
