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
