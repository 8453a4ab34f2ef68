import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.tsx";
import { SelectField } from "./select.tsx";

export interface NumberField {
  /** Its name in the request. */
  readonly name: string;
  readonly label: string;
  /** Without one the field may be left empty. */
  readonly initial?: number;
}

export interface TextField {
  readonly name: string;
  readonly label: string;
  readonly placeholder?: string;
  readonly required?: boolean;
}

/** One kind of request that a form can make. */
export interface RequestOption {
  readonly label: string;
  readonly does: string;
  /** The request's fixed part. */
  readonly body: Readonly<Record<string, string>>;
  readonly targets?: readonly string[];
  readonly numbers?: readonly NumberField[];
  readonly texts?: readonly TextField[];
}

interface FormProps {
  /** What is chosen in the first field, such as "Action". */
  readonly noun: string;
  readonly submit: string;
  readonly options: readonly RequestOption[];
  readonly disabled: boolean;
  onSubmit(body: Record<string, string | number>): void;
}

/** Chooses a request, its target and its values. The server checks them, and says why if it refuses. */
export function RequestForm({ noun, submit, options, disabled, onSubmit }: FormProps): VNode {
  const [label, setLabel] = useState<string | undefined>(undefined);
  const [chosenTarget, setTarget] = useState("");
  const option = options.find((candidate) => candidate.label === label) ?? options[0];
  // A target is never filled in for the user: a stray click must not command a satellite that nobody chose.
  const target = option?.targets?.includes(chosenTarget) ? chosenTarget : "";
  const labels = options.map((candidate) => candidate.label);
  const targets = [["", option?.targets?.length ? "Choose…" : "None"] as const, ...(option?.targets ?? [])];
  return (
    <form
      class="request-form"
      aria-label={noun}
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        const numbers = (option?.numbers ?? []).flatMap(({ name }) =>
          form.get(name) ? [[name, Number(form.get(name))]] : [],
        );
        const texts = (option?.texts ?? [])
          .map(({ name }) => [name, String(form.get(name) ?? "").trim()])
          .filter(([, text]) => text !== "");
        onSubmit({
          ...option?.body,
          ...(target && { target }),
          ...Object.fromEntries([...numbers, ...texts]),
        });
      }}
    >
      <fieldset disabled={disabled}>
        <SelectField label={noun} name="kind" value={option?.label} options={labels} onChoose={setLabel} />
        {option?.targets && (
          <SelectField
            label="Target"
            name="target"
            required
            value={target}
            options={targets}
            onChoose={setTarget}
          />
        )}
        {option?.numbers?.map(({ name, label: text, initial }) => (
          <label key={`${option.label}/${name}`} class="field">
            {text}
            <input
              name={name}
              type="number"
              step="any"
              required={initial !== undefined}
              defaultValue={initial}
            />
          </label>
        ))}
        {option?.texts?.map(({ label: text, ...input }) => (
          <label key={`${option.label}/${input.name}`} class="field">
            {text}
            <input type="text" autocomplete="off" {...input} />
          </label>
        ))}
        <Button
          type="submit"
          class="primary"
          // A double click must not move a handover twice.
          onClick={(event) => event.detail > 1 && event.preventDefault()}
        >
          {submit}
        </Button>
      </fieldset>
      <p class="muted">{option?.does}</p>
    </form>
  );
}
