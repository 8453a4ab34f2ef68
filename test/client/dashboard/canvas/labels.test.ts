import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { boxAround, placeLabel, stepAside } from "../../../../client/dashboard/canvas/labels.ts";

const bounds = { x: 0, y: 0, width: 200, height: 100 };
const shared = (a, b) =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

describe("labels", () => {
  it("stay on the map, and off every mark and each other", () => {
    fc.assert(
      fc.property(fc.array(fc.record({ x: fc.nat(200), y: fc.nat(100) }), { maxLength: 30 }), (points) => {
        const marks = points.map((point) => boxAround([point], 4));
        const taken = [...marks];
        const labels = marks.flatMap((mark) => placeLabel(mark, 40, 10, bounds, taken) ?? []);
        for (const label of labels) {
          expect(shared(label, bounds)).toBe(400);
          expect([...marks, ...labels].filter((other) => shared(label, other) > 0)).toEqual([label]);
        }
      }),
    );
  });

  it.each([0, 100])("find room for a station at a pole, at y = %d", (y) => {
    expect(placeLabel(boxAround([{ x: 100, y }], 4), 40, 10, bounds, [])).toBeDefined();
  });
});

it("moves a label to the other side of its mark only while something passes over it", () => {
  const box = (x, width) => ({ x, y: 50, width, height: 10 });
  const [mark, label, world] = [box(50, 10), box(61, 30), { x: 0, y: 0, width: 200, height: 200 }];
  expect(stepAside(label, mark, [box(70, 10)], world, [mark, label])).toEqual(box(19.5, 30));
  expect(stepAside(label, mark, [box(120, 10)], world, [mark, label])).toBe(label);
  expect(stepAside(label, mark, [world], world, [mark, label])).toBe(label);
});
