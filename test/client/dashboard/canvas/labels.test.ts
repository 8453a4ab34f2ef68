import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { boxAround, placeLabel } from "../../../../client/dashboard/canvas/labels.ts";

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
