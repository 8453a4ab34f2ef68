import { useState } from "preact/hooks";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import type { Store } from "../state/store.ts";
import type { Status } from "../wording/states.ts";

interface Requester {
  /** Why the last request was refused. */
  readonly refusal: Status | undefined;
  readonly busy: boolean;
  dismiss(): void;
  /** Resolves with the result, or with undefined if it was refused. */
  request<Name extends RequestName>(name: Name, body: BodyOf<Name>): Promise<Results[Name] | undefined>;
}

/** Makes requests for one panel, and keeps the server's reason when one is refused. */
export function useRequest(store: Store): Requester {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  return {
    busy: state.busy,
    refusal: state.error === undefined ? undefined : { tone: "caution", text: state.error },
    dismiss: () => setState({ busy: state.busy }),
    request: async (name, body) => {
      setState({ busy: true });
      const reply = await store.ask(name, body);
      // Of two requests that overlap, a success must not hide the refusal of the other.
      setState(({ error }) => ({ busy: false, error: reply.ok ? error : reply.error }));
      return reply.ok ? reply.result : undefined;
    },
  };
}
