export const VIEWS = {
  monitor: "Monitor",
  handover: "Handover",
  stations: "Stations",
  routes: "Routes",
  operate: "Operate",
  instruct: "Instruct",
  events: "Events",
  wall: "Wall",
} as const;
export type View = keyof typeof VIEWS;

const FIELDS = [
  "view",
  "loop",
  "handover",
  "station",
  "sky",
  "service",
  "from",
  "to",
  "mode",
  "alarm",
  "history",
  "earth",
  "layers",
  "spanMs",
  "at",
  "filter",
  "show",
] as const;
export type Field = (typeof FIELDS)[number];

/** The view and all that is selected in it. Anyone can type a URL, so each panel checks what it reads. */
export type UrlState = Readonly<Partial<Record<Field, string>>>;

export function parseUrlState(hash: string): UrlState {
  const query = new URLSearchParams(hash.replace(/^#/, ""));
  return Object.fromEntries(FIELDS.flatMap((field) => (query.has(field) ? [[field, query.get(field)]] : [])));
}

export function hashOf(state: UrlState): string {
  const query = new URLSearchParams();
  for (const field of FIELDS) if (state[field] !== undefined) query.set(field, state[field]);
  return `#${String(query).replaceAll("%2C", ",").replaceAll("%3A", ":")}`;
}

export function viewOf(text: string | undefined): View {
  return text !== undefined && Object.hasOwn(VIEWS, text) ? (text as View) : "monitor";
}
