import type { VNode } from "preact";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { useRequest } from "../../controls/use-request.ts";

const PAGE = 5000;

/** A new page is sent only the latest events. This fetches those before them from the journal. */
export function EarlierButton({ store }: PanelProps): VNode | null {
  const { request, refusal, busy } = useRequest(store);
  const before = store.firstSeq.value;
  store.log.passed.value; // Subscribes to the log, since `full` is not a signal.
  if (before === undefined || before <= 1 || store.log.full) return null;
  return (
    <>
      {refusal && <StatusText {...refusal} />}
      <Button
        obstacle={store.whyNot("events")}
        disabled={busy}
        onClick={() =>
          request("events", { before, limit: PAGE }).then((page) => page && store.receiveEarlier(page))
        }
      >
        Load earlier events
      </Button>
    </>
  );
}
