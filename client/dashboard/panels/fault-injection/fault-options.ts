import { FAULT_KINDS, faultSchema } from "../../../../shared/protocol/faults.ts";
import { type LoadedScene, namesOf } from "../../../../shared/protocol/targets.ts";
import type { RequestOption } from "../../controls/request-form.tsx";
import { capitalised } from "../../wording/quantities.ts";

export function faultTitle(fault: string): string {
  return capitalised(fault.replaceAll("-", " ").replace("inter loop", "inter-loop"));
}

export function faultOptions(run: LoadedScene): RequestOption[] {
  return Object.entries(FAULT_KINDS).map(([fault, { targets, summary, labels = {} }]) => {
    const defaults: Record<string, unknown> = faultSchema.parse({ fault, target: "any" });
    const parameters = Object.entries(labels).map(([name, label]) => ({
      name,
      label,
      initial: Number(defaults[name]),
    }));
    return {
      label: faultTitle(fault),
      does: `${summary} Without a duration it lasts until cleared.`,
      targets: targets.flatMap((kind) => namesOf(run, kind)),
      body: { fault },
      numbers: [...parameters, { name: "forS", label: "Duration (s)" }],
    };
  });
}
