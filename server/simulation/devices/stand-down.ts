import { type DeviceLink, isHardware } from "./device-link.ts";

/** Which transmitters are kept off whatever the plan says: real ones after a scenario's end, and all at a stop. */
export class StandDown {
  scope: "none" | "hardware" | "all" = "none";

  includes(link: DeviceLink): boolean {
    return this.scope === "all" || (this.scope === "hardware" && isHardware(link));
  }
}
