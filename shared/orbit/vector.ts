export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export const RAD_PER_DEG = Math.PI / 180;

export function add(a: Vector, b: Vector): Vector {
  return { x: a.x + b.x, y: a.y + b.y, z: a.z + b.z };
}

export function subtract(a: Vector, b: Vector): Vector {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function scale(a: Vector, factor: number): Vector {
  return { x: a.x * factor, y: a.y * factor, z: a.z * factor };
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  const x = a.x - b.x;
  const y = a.y - b.y;
  const z = a.z - b.z;
  return Math.sqrt(x * x + y * y + z * z);
}

export function unit(a: Vector): Vector {
  return scale(a, 1 / length(a));
}

export function angleDeg(a: Vector, b: Vector): number {
  return Math.atan2(length(cross(a, b)), dot(a, b)) / RAD_PER_DEG;
}

/** The unit vector that lies `angleRad` from `from` towards `side`. Both are unit vectors, at right angles. */
export function alongArc(from: Vector, side: Vector, angleRad: number): Vector {
  return add(scale(from, Math.cos(angleRad)), scale(side, Math.sin(angleRad)));
}

/** Turns the unit vector `from` towards the unit vector `to`, by at most `limitDeg`. */
export function turnTowards(from: Vector, to: Vector, limitDeg: number): Vector {
  if (limitDeg >= 180 || angleDeg(from, to) <= limitDeg) return to;
  return alongArc(from, unit(cross(cross(from, to), from)), limitDeg * RAD_PER_DEG);
}

/** How near to the origin the straight line from `a` to `b` comes. */
export function segmentDistance(a: Vector, b: Vector): number {
  const line = subtract(b, a);
  const share = Math.max(0, Math.min(1, -dot(a, line) / dot(line, line) || 0));
  return length(add(a, scale(line, share)));
}
