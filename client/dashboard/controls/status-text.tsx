import type { VNode } from "preact";
import { type Status, TONE_SIGNS } from "../wording/states.ts";

/** A state in words, shape and colour. */
export function StatusText({ text, tone, badge }: Status & { badge?: boolean }): VNode {
  return (
    <span class={badge ? "status badge" : "status clipped"} data-tone={tone} title={badge ? undefined : text}>
      {TONE_SIGNS[tone] && <span aria-hidden="true">{TONE_SIGNS[tone]} </span>}
      {text}
    </span>
  );
}

/** What came of the user's last request. It is always there, so that a screen reader speaks its changes. */
export function Outcome({ status }: { status: Status | undefined }): VNode {
  return (
    <p class="outcome" role="status">
      {status && <StatusText {...status} />}
    </p>
  );
}
