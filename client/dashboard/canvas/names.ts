import type { Board } from "../../../shared/protocol/board.ts";
import { satelliteEvidence } from "../../../shared/protocol/board-evidence.ts";
import { onWronglyIn } from "../wording/evidence.ts";
import { type Box, boxAround, type Point, placeLabel } from "./labels.ts";
import { type Colour, type Pen, TEXT_REM } from "./pen.ts";
import { drawMarks } from "./symbols.ts";

const MAX_LABEL_CHARACTERS = 24;
const MARK_MARGIN_REM = 0.4;
/** In a larger fleet only the transmitting satellites are named. */
export const MAX_NAMED_SATELLITES = 40;

/** Cuts the middle out, since the satellites of a fleet differ at the end of their names. */
export function shortened(name: string, limit = MAX_LABEL_CHARACTERS): string {
  const characters = [...name];
  if (characters.length <= limit) return name;
  const tail = Math.ceil(limit / 2);
  return [...characters.slice(0, limit - tail - 1), "…", ...characters.slice(-tail)].join("");
}

export function markBox(pen: Pen, point: Point, marginRem = MARK_MARGIN_REM): Box {
  return boxAround([point], marginRem * pen.remPx);
}

/** Where labels may go in a picture. Each one that is placed is added to `taken`. */
export interface LabelSpace {
  readonly pen: Pen;
  readonly bounds: Box;
  readonly taken: Box[];
}

export function placeName(
  { pen, bounds, taken }: LabelSpace,
  text: string,
  point: Point,
  marginRem = MARK_MARGIN_REM,
): Box | undefined {
  const [width, height] = [pen.widthOf(text) + 2, 1.15 * TEXT_REM * pen.remPx];
  const place = (rem: number): Box | undefined =>
    placeLabel(markBox(pen, point, rem), width, height, bounds, taken);
  return place(marginRem) ?? place(marginRem + 1.2 * MARK_MARGIN_REM);
}

/** Writes a name beside a mark, if there is room. */
export function drawName(
  space: LabelSpace,
  name: string,
  at: Point,
  colour: Colour,
  marginRem?: number,
): void {
  const text = shortened(name);
  const label = placeName(space, text, at, marginRem);
  if (label) space.pen.label(text, label, colour);
}

const NAME_COLOURS = {
  stray: "alarm",
  measured: "good",
  commanded: "commanded",
  simulated: "simulated",
  unknown: "muted",
  off: "muted",
} as const;
type SatelliteMark = keyof typeof NAME_COLOURS;

/** One that is on is marked with its evidence, or as a fault if it is outside a loop or a window. */
export function satelliteMarks(board: Board): Map<string, SatelliteMark> {
  const { transmitters, occupancy } = board;
  const inLoops = new Set(occupancy.flatMap((loop) => loop.transmitters));
  const alarmed = new Set(onWronglyIn(board));
  const markOfOn = (satellite: string): SatelliteMark => {
    if (alarmed.has(satellite) || !inLoops.has(satellite)) return "stray";
    const evidence = satelliteEvidence(board, satellite);
    return evidence === "none" ? "unknown" : evidence;
  };
  return new Map(
    transmitters.map(({ satellite, state }) => [satellite, state === "on" ? markOfOn(satellite) : state]),
  );
}

/** Marks satellites, and names them where nothing is `taken`. */
export function drawSatellites(space: LabelSpace, points: (Point & { id: string })[], board: Board): void {
  const { pen, taken } = space;
  const marks = satelliteMarks(board);
  const groups = (Object.keys(NAME_COLOURS) as SatelliteMark[]).map((mark) => ({
    mark,
    members: points.filter(({ id }) => (marks.get(id) ?? "unknown") === mark),
  }));
  const named = groups
    .filter(({ mark }) => points.length <= MAX_NAMED_SATELLITES || NAME_COLOURS[mark] !== "muted")
    .flatMap(({ mark, members }) => members.map((point) => ({ point, colour: NAME_COLOURS[mark] })))
    .slice(0, MAX_NAMED_SATELLITES);
  taken.push(...named.map(({ point }) => markBox(pen, point)));
  for (const { point, colour } of named) drawName(space, point.id, point, colour);
  for (const { mark, members } of groups.toReversed()) drawMarks(pen, mark, members);
}
