import { useState } from "preact/hooks";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import type { Ask } from "../feed/connect.ts";
import type { Status } from "../wording/states.ts";

interface Requester {
  /** Why the last request was refused. */
  readonly refusal: Status | undefined;
  readonly busy: boolean;
  /** Resolves with the result, or with undefined if it was refused. */
  request<Name extends RequestName>(name: Name, body: BodyOf<Name>): Promise<Results[Name] | undefined>;
}

/** Makes requests for one panel, and keeps the server's reason when one is refused. */
export function useRequest(ask: Ask): Requester {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  return {
    busy: state.busy,
    refusal: state.error === undefined ? undefined : { tone: "caution", text: state.error },
    request: async (name, body) => {
      setState({ busy: true });
      const reply = await ask(name, body);
      setState({ busy: false, error: reply.ok ? undefined : reply.error });
      return reply.ok ? reply.result : undefined;
    },
  };
}
