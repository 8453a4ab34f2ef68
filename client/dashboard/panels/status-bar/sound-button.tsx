import { useComputed, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { wantsAttention } from "../../../../shared/protocol/alarms.ts";
import { Button } from "../../controls/button.tsx";
import { persisted } from "../../state/persisted.ts";
import type { Store } from "../../state/store.ts";

const REPEAT_MS = 3000;
const NOTE_S = 0.18;
const TUNES_HZ = { critical: [880, 660, 880], warning: [660] } as const;

const wanted = persisted("localStorage", "sound");

function play(audio: AudioContext, tuneHz: readonly number[]): void {
  for (const [index, frequency] of tuneHz.entries()) {
    const startS = audio.currentTime + index * NOTE_S;
    const note = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio, { gain: 0 });
    volume.gain.setValueAtTime(0.2, startS).linearRampToValueAtTime(0, startS + NOTE_S);
    note.connect(volume).connect(audio.destination);
    note.start(startS);
    note.stop(startS + NOTE_S);
  }
}

/** Sounds while an alarm is new, and while the page is stale, since it would then miss one. */
export function SoundButton({ store }: { store: Store }): VNode {
  const audio = useSignal<AudioContext | undefined>(undefined);
  const urgency = useComputed(() => {
    if (store.stale.value) return store.connection.value === "connecting" ? undefined : "warning";
    const alarms = store.mode.value === "replay" ? [] : store.alarms.value.filter(wantsAttention);
    return alarms.find(({ severity }) => severity === "critical")?.severity ?? alarms[0]?.severity;
  }).value;
  const on = wanted.value !== "";

  // A browser lets a page make a sound only after a click or a key, also after a reload.
  useEffect(() => {
    if (!on) return undefined;
    const listening = new AbortController();
    const arm = (): void => {
      if (navigator.userActivation?.hasBeenActive !== false) audio.value ??= new AudioContext();
    };
    for (const type of ["click", "keyup"]) addEventListener(type, arm, { signal: listening.signal });
    arm();
    return () => listening.abort();
  }, [on]);
  useEffect(() => {
    const context = audio.value;
    if (!on || !context || !urgency) return undefined;
    play(context, TUNES_HZ[urgency]);
    const timer = setInterval(() => play(context, TUNES_HZ[urgency]), REPEAT_MS);
    return () => clearInterval(timer);
  }, [on, audio.value, urgency]);

  const blocked = on && !audio.value;
  return (
    <Button
      class={blocked ? "danger" : undefined}
      aria-pressed={on && !blocked}
      title={
        blocked
          ? "The browser allows no sound until you click"
          : "Sound while an alarm is new or the page is stale"
      }
      onClick={() => {
        if (!blocked) wanted.value = on ? "" : "on";
      }}
    >
      {blocked ? "Allow sound" : "Sound"}
    </Button>
  );
}
