import { useSignal } from "@preact/signals";
import type { VNode } from "preact";

export interface NumberField {
  /** Its name in the request. */
  readonly name: string;
  readonly label: string;
  /** Without one the field may be left empty. */
  readonly initial?: number;
}

/** One kind of request that a form can make. */
export interface Offer {
  readonly label: string;
  readonly does: string;
  /** The request's fixed part. */
  readonly body: Readonly<Record<string, string>>;
  readonly targets?: readonly string[];
  readonly numbers?: readonly NumberField[];
}

interface FormProps {
  /** What is chosen in the first field, such as "Action". */
  readonly noun: string;
  readonly submit: string;
  readonly offers: readonly Offer[];
  readonly disabled: boolean;
  onSubmit(body: Record<string, string | number>): void;
}

/** Chooses a request, its target and its numbers. The server checks them, and says why if it refuses. */
export function RequestForm({ noun, submit, offers, disabled, onSubmit }: FormProps): VNode {
  const label = useSignal<string | undefined>(undefined);
  const chosenTarget = useSignal("");
  const offer = offers.find((candidate) => candidate.label === label.value) ?? offers[0];
  // A target is never filled in for the user: a slip of the hand must not command some satellite.
  const target = offer?.targets?.includes(chosenTarget.value) ? chosenTarget.value : "";
  return (
    <form
      class="request-form"
      aria-label={noun}
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        const numbers = (offer?.numbers ?? []).flatMap(({ name }) =>
          form.get(name) ? [[name, Number(form.get(name))]] : [],
        );
        onSubmit({ ...offer?.body, ...(target && { target }), ...Object.fromEntries(numbers) });
      }}
    >
      <fieldset disabled={disabled}>
        <label class="field wide">
          {noun}
          <select
            name="kind"
            value={offer?.label}
            onChange={({ currentTarget }) => {
              label.value = currentTarget.value;
            }}
          >
            {offers.map((choice) => (
              <option key={choice.label}>{choice.label}</option>
            ))}
          </select>
        </label>
        {offer?.targets && (
          <label class="field">
            Target
            <select
              name="target"
              required
              value={target}
              onChange={({ currentTarget }) => {
                chosenTarget.value = currentTarget.value;
              }}
            >
              <option value="">{offer.targets.length > 0 ? "Choose…" : "None"}</option>
              {offer.targets.map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        )}
        {offer?.numbers?.map(({ name, label: text, initial }) => (
          <label key={`${offer.label}/${name}`} class="field">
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
        <button
          type="submit"
          class="primary"
          // A double click must not move a handover twice.
          onClick={(event) => event.detail > 1 && event.preventDefault()}
        >
          {submit}
        </button>
      </fieldset>
      <p class="muted">{offer?.does}</p>
    </form>
  );
}
