import { InputError } from "../../shared/errors/input-error.ts";
import { BASE64_MAIL, elementFormatOf } from "./element-sets/read-elements.ts";
import { isEarthOrientation } from "./ephemerides/read-earth-orientation.ts";
import { ephemerisFormatOf } from "./ephemerides/read-ephemerides.ts";
import { refuseKnownText } from "./files/known-formats.ts";
import { isHorizonText } from "./horizons/read-horizon.ts";
import { isMapOfStations, isTableOfStations } from "./station-lists/read-stations.ts";

export type FileKind =
  "config" | "scenario" | "elements" | "ephemeris" | "earth-orientation" | "stations" | "horizon" | "tokens";

const HEAD_LENGTH = 4 * 1024 * 1024;
const CONFIG_KEY = /^(constellation|stations|services) *:|[{,\n]\s{0,40}["']?constellation["']? *:(?! *")/m;
/** The stations of a config in JSON, which is no station list for having its other keys misspelt. */
const CONFIG_STATIONS = /"stations"\s*:\s*\[\s*\{[^{}]{0,1000}"latDeg"/;
const SCENARIO_KEY =
  /^(config|timeline|expect|duration) *:|[{,\n]\s{0,40}["'](config|timeline|expect)["'] *:/m;
const TOKENS_KEY = /^(\{\s{0,40})?["']?tokens["']? *:/m;
const ANY_KEY = /^\s{0,40}(\{|\[(?!\w+\]$)|["']?[\w$]{1,100}["']?:(\s|$))/m;

/** Judges by content, not by name. A damaged file still gets the kind whose reader can best explain the damage. */
export function kindOf(text: string, file: string): FileKind {
  const head = text.slice(0, HEAD_LENGTH);
  if (ephemerisFormatOf(text)) return "ephemeris";
  // A feature, or a record in a list, may have a property such as "constellation".
  if (isMapOfStations(text)) return "stations";
  if (!/^\s*\[/.test(head)) {
    if (SCENARIO_KEY.test(head)) return "scenario";
    if (CONFIG_KEY.test(head) || CONFIG_STATIONS.test(head)) return "config";
    if (TOKENS_KEY.test(head)) return "tokens";
  }
  if (elementFormatOf(text) || /"tle"\s*:\s*""/.test(head)) return "elements";
  if (isEarthOrientation(text)) return "earth-orientation";
  const isTable = isTableOfStations(text);
  if (!isTable && isHorizonText(text)) return "horizon";
  refuseKnownText(text, file);
  if (head.trimStart().startsWith("<") || BASE64_MAIL.test(head)) return "elements";
  if (isTable) return "stations";
  if (ANY_KEY.test(head) || head.trim() === "") return "config";
  if (/^.*[,;\t].*\n.*[,;\t]/.test(head.trimStart().slice(0, 2000))) return "stations";
  throw new InputError(
    `${file}: this is no config, scenario, element file, ephemeris or station list. Is it the right one?`,
  );
}
