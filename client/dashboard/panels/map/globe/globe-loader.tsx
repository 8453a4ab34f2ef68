import type { VNode } from "preact";
import { useModule } from "../../../controls/use-module.ts";
import type { GlobeProps } from "./globe.tsx";

const NO_WEBGL = "The globe needs WebGL, which this browser does not offer. The flat map works without it.";

let webGl: boolean | undefined;

/** Asked before three.js is fetched, which would also write errors to the console. */
function hasWebGl(): boolean {
  webGl ??= document.createElement("canvas").getContext("webgl2") !== null;
  return webGl;
}

export function GlobeLoader(props: GlobeProps): VNode {
  const { module, failed } = useModule(() => import("./globe.tsx"), hasWebGl());
  if (module) return <module.Globe {...props} />;
  const progress = failed ? "The globe could not be loaded. Reload the page." : "Loading the globe…";
  return <p class="empty">{hasWebGl() ? progress : NO_WEBGL}</p>;
}
