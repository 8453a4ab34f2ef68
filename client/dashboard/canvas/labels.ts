export interface Point {
  readonly x: number;
  readonly y: number;
}

/** By its top left corner. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Right, left, above, below, and then the corners. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
] as const;

export function boxAround(points: readonly Point[], margin: number): Box {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const x = Math.min(...xs) - margin;
  const y = Math.min(...ys) - margin;
  return { x, y, width: Math.max(...xs) + margin - x, height: Math.max(...ys) + margin - y };
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function within(inner: Box, outer: Box): boolean {
  return (
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height
  );
}

/** Finds a free spot next to `mark` and adds it to `taken`. A label that has none is left out. */
export function placeLabel(
  mark: Box,
  width: number,
  height: number,
  bounds: Box,
  taken: Box[],
): Box | undefined {
  for (const [across, down] of SIDES) {
    const x = mark.x + (mark.width - width + across * (mark.width + width + 1)) / 2;
    const y = mark.y + (mark.height - height + down * (mark.height + height + 1)) / 2;
    const box = { x, y, width, height };
    if (within(box, bounds) && !taken.some((other) => overlap(box, other))) {
      taken.push(box);
      return box;
    }
  }
  return undefined;
}

/** Moves a label while one of the `passing` marks covers it. It stays where it is if there is no room. */
export function stepAside(label: Box, mark: Box, passing: readonly Box[], bounds: Box, taken: Box[]): Box {
  if (!passing.some((other) => overlap(label, other))) return label;
  const obstacles = [...passing, ...taken.filter((other) => other !== label)];
  const aside = placeLabel(mark, label.width, label.height, bounds, obstacles);
  if (aside) taken.push(aside);
  return aside ?? label;
}
