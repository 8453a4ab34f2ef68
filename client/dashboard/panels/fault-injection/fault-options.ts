import type { NumberField, RequestOption } from "../../controls/request-form.tsx";
import { gatewayNames, linkNames, type RunConstants } from "../../state/run-constants.ts";
import { capitalised } from "../../wording/quantities.ts";

export function faultTitle(fault: string): string {
  return capitalised(fault.replaceAll("-", " ").replace("inter loop", "inter-loop"));
}

export function faultOptions(run: RunConstants): RequestOption[] {
  const { satellites, loops } = run.constellation;
  const stations = run.scene.stations.map(({ name }) => name);
  const devices = [...satellites, ...stations];
  const delay = { name: "delayS", label: "Delay (s)", initial: 30 };
  const on = (
    targets: readonly string[],
    fault: string,
    does: string,
    ...numbers: NumberField[]
  ): RequestOption => ({
    label: faultTitle(fault),
    does: `${does} Without a duration it lasts until cleared.`,
    targets,
    body: { fault },
    numbers: [...numbers, { name: "forS", label: "Duration (s)" }],
  });
  return [
    on(satellites, "satellite-failed", "The payload goes off, says so, and refuses every window."),
    on(satellites, "transmitter-stuck-on", "It radiates whatever its windows say. Only a mute stops it."),
    on(satellites, "transmitter-fails-to-start", "It accepts its windows, and stays off."),
    on(satellites, "transmitter-starts-late", "It comes on late in each window.", delay),
    on(devices, "commands-lost", "Each order to it is lost with this probability.", {
      name: "probability",
      label: "Probability",
      initial: 1,
    }),
    on(devices, "commands-delayed", "Each order takes the delay, plus up to the jitter.", delay, {
      name: "jitterS",
      label: "Jitter (s)",
      initial: 0,
    }),
    on(devices, "adapter-link-down", "Nothing passes either way. It goes on with the orders that it has."),
    on(satellites, "adapter-clock-offset", "Its clock is ahead, so it switches that much early.", {
      name: "offsetS",
      label: "Offset (s)",
      initial: 10,
    }),
    on(gatewayNames(run), "gateway-down", "The gateway carries nothing."),
    on(linkNames(loops), "inter-loop-link-down", "The link carries nothing."),
    on(stations, "antenna-stalled", "Its antennas stop turning."),
  ];
}
