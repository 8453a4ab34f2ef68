import type { InjectedFault } from "../../../shared/protocol/faults.ts";

export type NoteBody =
  | { readonly type: "fault"; readonly fault: InjectedFault }
  /** The payloads that really transmit in a loop, whatever the server has been able to hear. */
  | { readonly type: "lit"; readonly loop: string; readonly transmitters: readonly string[] }
  /** Those that really transmit without a window. */
  | { readonly type: "strays"; readonly satellites: readonly string[] }
  /** A step of the scenario's timeline was taken. */
  | { readonly type: "step"; readonly index: number; readonly problem: string | null };

/** What an instructor knows and a trainee must not. Notes are journalled like events, but never published. */
export type Note = NoteBody & {
  /** Of the last event before it. */
  readonly seq: number;
  readonly timeMs: number;
};
