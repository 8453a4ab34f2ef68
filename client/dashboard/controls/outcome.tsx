import type { VNode } from "preact";
import { StatusText } from "../theme/status-text.tsx";
import type { Status } from "../wording/states.ts";

/** What came of the user's last request. It is always there, so that a screen reader speaks its changes. */
export function Outcome({ status }: { status: Status | undefined }): VNode {
  return (
    <p class="outcome" role="status">
      {status && <StatusText {...status} />}
    </p>
  );
}
