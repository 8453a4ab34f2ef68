import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import { whyForbidden } from "../access/permission.ts";
import type { Desk } from "./desk.ts";
import { Throttle } from "./throttle.ts";

/** A view has at most three questions open, so it asks fewer than five times a second. */
const REST_MS = 700;
const RETRY_MS = 5000;

export interface Answer<Name extends RequestName> {
  /** The question that was answered, which may be older than the present one. */
  readonly body?: BodyOf<Name>;
  readonly result?: Results[Name];
  readonly error?: string;
}

interface Options {
  /** The question is asked again when this changes. */
  readonly version?: unknown;
  readonly everyMs?: number;
}

/** Keeps an answer of the server's current. Without a body it asks nothing. None outlives a jump or a run. */
export function useAnswer<Name extends RequestName>(
  { feed, ask }: Pick<Desk, "feed" | "ask">,
  name: Name,
  body: BodyOf<Name> | undefined,
  { version, everyMs }: Options = {},
): Answer<Name> {
  const answer = useSignal<Answer<Name> & { era?: number }>({});
  const throttle = useMemo(() => new Throttle(REST_MS), []);
  const forbidden = whyForbidden(feed, name);
  const era = feed.era.value;
  const question = forbidden || feed.stale.value ? undefined : JSON.stringify(body);

  useEffect(() => {
    if (question === undefined || body === undefined) return undefined;
    let wanted = true;
    let again: ReturnType<typeof setTimeout> | undefined;
    const enquire = (): void =>
      throttle.run(async () => {
        const reply = await ask(name, body);
        answer.value = reply.ok ? { era, body, result: reply.result } : { era, body, error: reply.error };
        const waitMs = reply.ok ? everyMs : RETRY_MS;
        if (wanted && waitMs !== undefined) again = setTimeout(enquire, waitMs);
      });
    enquire();
    return () => {
      wanted = false;
      clearTimeout(again);
      throttle.cancel();
    };
  }, [question, era, version, everyMs]);

  if (forbidden) return { error: forbidden };
  return answer.value.era === era ? answer.value : {};
}
