import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import type { Store } from "./store.ts";
import { Throttle } from "./throttle.ts";

/** A view has at most three of these requests, so it asks fewer than five times a second. */
const PAUSE_MS = 700;
const RETRY_MS = 5000;

export interface Answer<Name extends RequestName> {
  /** The request that was answered, which may be older than the present one. */
  readonly body?: BodyOf<Name>;
  readonly result?: Results[Name];
  readonly error?: string;
}

interface Options {
  /** The request is made again when this changes. */
  readonly version?: unknown;
  readonly everyMs?: number;
}

/** Keeps the answer to a request up to date, and drops it at a jump. Without a body it asks nothing. */
export function useAnswer<Name extends RequestName>(
  store: Store,
  name: Name,
  body: BodyOf<Name> | undefined,
  { version, everyMs }: Options = {},
): Answer<Name> {
  const answer = useSignal<Answer<Name> & { revision?: number }>({});
  const throttle = useMemo(() => new Throttle(PAUSE_MS), []);
  const forbidden = store.whyForbidden(name);
  const revision = store.revision.value;
  const question = forbidden || store.stale.value ? undefined : JSON.stringify(body);

  useEffect(() => {
    if (question === undefined || body === undefined) return undefined;
    let wanted = true;
    let again: ReturnType<typeof setTimeout> | undefined;
    const ask = (): void =>
      throttle.run(async () => {
        const reply = await store.ask(name, body);
        answer.value = reply.ok
          ? { revision, body, result: reply.result }
          : { revision, body, error: reply.error };
        const waitMs = reply.ok ? everyMs : RETRY_MS;
        if (wanted && waitMs !== undefined) again = setTimeout(ask, waitMs);
      });
    ask();
    return () => {
      wanted = false;
      clearTimeout(again);
      throttle.cancel();
    };
  }, [question, revision, version, everyMs]);

  if (forbidden) return { error: forbidden };
  return answer.value.revision === revision ? answer.value : {};
}
