export const LAYERS = {
  routes: { text: "Routes", shows: "The services' present routes" },
  links: { text: "Links", shows: "Every inter-loop link that has a line of sight" },
  footprints: {
    text: "Footprints",
    shows: "Where each transmitting satellite is above the minimum elevation",
  },
  coverage: { text: "Coverage", shows: "How many lit loops each place can use" },
  areas: { text: "Gateway areas", shows: "Where a gateway can use two loops throughout their passes" },
  arc: { text: "GSO arc", shows: "The arc, and the parts of the tracks that are too near it to transmit" },
} as const;
export type Layer = keyof typeof LAYERS;

/** The layers that the URL names. */
export function layersOf(text = "routes"): Set<Layer> {
  return new Set((Object.keys(LAYERS) as Layer[]).filter((layer) => text.split(",").includes(layer)));
}

export function toggled(layers: ReadonlySet<Layer>, layer: Layer): string {
  return (layers.has(layer) ? [...layers].filter((other) => other !== layer) : [...layers, layer]).join(",");
}
