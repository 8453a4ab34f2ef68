import type { VNode } from "preact";

interface ChoiceProps<Value extends string> {
  readonly label: string;
  /** Each value's text. */
  readonly choices: Readonly<Record<Value, string>>;
  readonly value: Value;
  onChoose(value: Value): void;
}

/** A row of buttons, one of which is pressed. */
export function Choice<Value extends string>({ label, choices, value, onChoose }: ChoiceProps<Value>): VNode {
  return (
    <fieldset class="choice" aria-label={label}>
      {(Object.keys(choices) as Value[]).map((choice) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChoose(choice)}>
          {choices[choice]}
        </button>
      ))}
    </fieldset>
  );
}
