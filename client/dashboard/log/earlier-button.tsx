import type { VNode } from "preact";
import { whyNot } from "../access/permission.ts";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { StatusText } from "../theme/status-text.tsx";

const PAGE = 5000;

/** A new page is sent only the latest events. This fetches those before them from the journal. */
export function EarlierButton({ feed, ask }: Desk): VNode | null {
  const { request, refusal, busy } = useRequest(ask);
  const before = feed.firstSeq.value;
  feed.log.passed.value;
  if (before === undefined || before <= 1 || feed.log.full) return null;
  const obstacle = whyNot(feed, "events");
  return (
    <>
      {refusal && <StatusText {...refusal} />}
      <button
        type="button"
        title={obstacle}
        disabled={busy || obstacle !== undefined}
        onClick={() =>
          request("events", { before, limit: PAGE }).then((page) => page && feed.takeEarlier(page))
        }
      >
        Load earlier events
      </button>
    </>
  );
}
