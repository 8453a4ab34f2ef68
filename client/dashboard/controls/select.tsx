import type { SelectHTMLAttributes, VNode } from "preact";

type SelectProps = SelectHTMLAttributes<HTMLSelectElement> & {
  /** Each value with its text, or a text that is its own value. */
  readonly options: readonly (string | readonly [value: string | number, text: string])[];
  onChoose(value: string, list: HTMLSelectElement): void;
};

export function Select({ options, onChoose, ...attributes }: SelectProps): VNode {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <select {...attributes} onChange={({ currentTarget }) => onChoose(currentTarget.value, currentTarget)}>
      {pairs.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField({ label, ...select }: SelectProps & { label: string }): VNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: Select is the control
    <label class="field">
      {label}
      <Select {...select} />
    </label>
  );
}
