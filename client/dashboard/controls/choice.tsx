import type { VNode } from "preact";
import { select } from "../state/selection.ts";
import type { Field } from "../state/url-state.ts";
import { Button } from "./button.tsx";

interface ChoiceProps {
  readonly label: string;
  readonly field: Field;
  readonly value: string;
  /** Each value's text. */
  readonly choices: Readonly<Record<string, string>>;
}

/** A row of buttons that sets a field of the URL. */
export function Choice({ label, field, value, choices }: ChoiceProps): VNode {
  return (
    <fieldset class="choice" aria-label={label}>
      {Object.entries(choices).map(([choice, text]) => (
        <Button key={choice} aria-pressed={choice === value} onClick={() => select({ [field]: choice })}>
          {text}
        </Button>
      ))}
    </fieldset>
  );
}
