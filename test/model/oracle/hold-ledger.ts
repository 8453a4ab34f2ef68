import type { Action } from "../../../shared/protocol/actions.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { DiskState } from "../bench/model-folder.ts";
import { hasDevice } from "../scenes.ts";
import { RETRYING_MS, STORING_MS } from "./allowances.ts";

type Cause = "mute" | "trip" | "scenario's mute" | "inhibit" | "cover" | "take-out" | "scenario's end";

/** One reason for a transmitter to be off. It stands for as long as anyone who should keep it still can. */
export interface Hold {
  readonly device: string;
  cause: Cause;
  /** The run that it belongs to, unless it belongs to the device. */
  run: string | undefined;
  knownToServer: boolean;
  /** The wall time from which it is on the disk. */
  storedMs: number;
  knownToAdapter: boolean;
  /** The wall time at which it had a way to the device. The output must be off from then on. */
  bindsFromMs: number | undefined;
  /** Its run may have lost it with the journal's last writes, and has it as a mute then. */
  mayBeMute?: boolean;
  /** What it was before another run made a mute of it, and the wall time from which that change is on the disk. */
  formerly?: { cause: Cause; run: string; untilMs: number } | undefined;
  /** For a trip: the pass in which it happened. */
  passMs?: number | undefined;
}

const ENDED_BY: Partial<Record<Action["action"], readonly Cause[]>> = {
  unmute: ["scenario's mute"],
  release: ["inhibit", "cover"],
  "put-back": ["take-out"],
};

/** Which holds stand, worked out from the operations of a sequence alone. */
export class HoldLedger {
  holds: Hold[] = [];
  /** A cover or a move has been asked for, which may give a satellite a window outside its pass. */
  stretched = false;
  /** The devices that outside adapters have had, each with the wall time from which the folder says so. */
  readonly claimed = new Map<string, number>();
  /** The devices that may be held although no hold is listed, since an ended hold may come back. */
  readonly doubted = new Set<string>();
  /** The same, where an `unmute` does not settle it. */
  readonly #doubtedAfterUnmute = new Set<string>();
  readonly #everHeld = new Set<string>();
  readonly #everOverridden = new Set<string>();
  #run = { id: "", isScenario: false };
  #disk: DiskState = "sound";

  of(device: string) {
    return this.holds.filter((hold) => hold.device === device);
  }

  /** An action that was not refused. `devices` are its targets; `reachable` says if one hears of it at once. */
  acted(
    { action }: Action,
    devices: readonly string[],
    byScenario: boolean,
    reachable: (id: string) => boolean,
  ) {
    for (const device of devices) {
      if (action === "mute" && byScenario) this.add(device, "scenario's mute");
      else if (action === "mute" || action === "inhibit" || action === "cover" || action === "take-out")
        this.add(device, action);
      const unmutes = action === "unmute" && !byScenario;
      this.#remove(
        (hold) =>
          hold.device === device &&
          ((hold.run === this.#run.id && ENDED_BY[action]?.includes(hold.cause)) ||
            (unmutes && (hold.cause === "mute" || hold.cause === "trip" || hold.mayBeMute))),
      );
      if (unmutes && reachable(device) && !this.#doubtedAfterUnmute.has(device)) this.doubted.delete(device);
      else if (unmutes) this.doubted.add(device);
    }
  }

  add(device: string, cause: Cause, passMs?: number) {
    const ofDevice =
      cause === "trip" || (cause === "mute" && (this.claimed.has(device) || !this.#run.isScenario));
    const hold: Hold = {
      device,
      cause,
      run: ofDevice ? undefined : this.#run.id,
      knownToServer: false,
      storedMs: Infinity,
      knownToAdapter: cause === "trip",
      bindsFromMs: cause === "trip" ? performance.now() : undefined,
      passMs,
    };
    if (cause !== "trip") this.#learn(hold);
    this.holds.push(hold);
    this.#everHeld.add(device);
    if (!ofDevice && cause !== "mute" && cause !== "scenario's mute") this.#everOverridden.add(device);
  }

  /** The server has said that the mutes of these devices are stored. */
  promisedStored(holds: readonly Hold[]) {
    for (const hold of holds) hold.storedMs = Math.min(hold.storedMs, performance.now());
  }

  end(which: (hold: Hold) => boolean) {
    this.#remove(which);
  }

  /** To be called whenever all is quiet and a real device is connected. Injected faults let a trip through to the server, and a mute to the device. */
  connected(device: string, impaired: boolean) {
    for (const hold of this.holds) {
      if (hold.device !== device) continue;
      if (hold.knownToAdapter && !hold.knownToServer) this.#learn(hold);
      const pierces = hold.cause === "mute" || hold.cause === "scenario's end";
      if (!hold.knownToServer || (impaired && !pierces)) continue;
      hold.bindsFromMs ??= performance.now();
      if (hold.run === undefined) hold.knownToAdapter = true;
    }
  }

  welcomed(device: string) {
    if (!this.claimed.has(device)) {
      this.claimed.set(device, this.#storedBy(STORING_MS, true));
      // What has bound the built-in adapter has yet to reach this one.
      for (const hold of this.of(device).filter(({ knownToAdapter }) => !knownToAdapter)) {
        hold.bindsFromMs = undefined;
        if (hold.cause === "mute") hold.run = undefined;
        if (hold.run !== undefined || this.#run.isScenario) hold.storedMs = this.#storedBy(STORING_MS, true);
      }
    }
    if (this.#everHeld.has(device)) this.doubted.add(device);
  }

  adapterDied(device: string) {
    for (const hold of this.of(device)) hold.knownToAdapter = false;
    this.#forgetLost();
  }

  setDisk(disk: DiskState) {
    const nowMs = performance.now();
    this.#disk = disk;
    for (const hold of this.holds.filter(({ storedMs, knownToServer }) => storedMs > nowMs && knownToServer))
      hold.storedMs = this.#storedBy(RETRYING_MS, this.#isInRecord(hold));
    for (const { formerly } of this.holds)
      if (formerly && formerly.untilMs > nowMs) formerly.untilMs = this.#storedBy(RETRYING_MS, true);
    for (const [device, storedMs] of this.claimed)
      if (storedMs > nowMs) this.claimed.set(device, this.#storedBy(RETRYING_MS, true));
  }

  /** `journalIsBehind` after a power cut, or when the disk has been full. */
  serverGone(journalIsBehind: boolean, newFolder: boolean) {
    const nowMs = performance.now();
    for (const [device, storedMs] of this.claimed)
      if (storedMs > nowMs || newFolder) this.claimed.delete(device);
    for (const hold of this.holds) {
      const { formerly } = hold;
      if (formerly && formerly.untilMs > nowMs)
        Object.assign(hold, {
          cause: formerly.cause,
          run: formerly.run,
          mayBeMute: true,
          formerly: undefined,
        });
      const lostWithJournal = journalIsBehind && !this.#isInRecord(hold);
      if (hold.storedMs > nowMs || newFolder || lostWithJournal) hold.storedMs = Infinity;
      hold.knownToServer = hold.storedMs < Infinity;
      if (journalIsBehind && hold.run !== undefined) hold.mayBeMute = true;
    }
    this.#forgetLost();
  }

  /** `overrideOf` gives what a run that no script acts in has of its own to keep a device off, as a branch may. */
  runStarted(
    id: string,
    isScenario: boolean,
    scene: Scene,
    overrideOf: (device: string) => Cause | undefined,
  ) {
    this.#run = { id, isScenario };
    // What keeps real hardware off waits for a run in which that has a part.
    const waits = ({ device }: Hold) => this.claimed.has(device) && !hasDevice(scene, device);
    for (const hold of this.holds.filter((each) => !waits(each))) {
      const { run, cause, device } = hold;
      if (run === undefined || run === id || cause === "scenario's end" || !this.claimed.has(device))
        continue;
      const own = overrideOf(device);
      const formerly = { cause, run, untilMs: this.#storedBy(STORING_MS, true) };
      Object.assign(hold, own ? { cause: own, run: id } : { cause: "mute", run: undefined, formerly });
    }
    this.#remove(
      (hold) =>
        (hold.run !== undefined && hold.run !== id && !waits(hold)) || hold.cause === "scenario's end",
    );
    for (const device of this.#everHeld) this.doubted.add(device);
    for (const device of this.#everOverridden) this.#doubtedAfterUnmute.add(device);
  }

  /** The record has the holds of devices, and whatever keeps real hardware off. The rest is in the journal alone. */
  #isInRecord({ run, device }: Hold) {
    return run === undefined || this.claimed.has(device);
  }

  #storedBy(afterMs: number, inRecord: boolean) {
    const writable = this.#disk === "sound" || (inRecord && this.#disk === "full");
    return writable ? performance.now() + afterMs : Infinity;
  }

  #learn(hold: Hold) {
    hold.knownToServer = true;
    hold.storedMs = this.#storedBy(STORING_MS, this.#isInRecord(hold));
  }

  #forgetLost() {
    const isLost = ({ knownToServer, knownToAdapter }: Hold) => !knownToServer && !knownToAdapter;
    for (const { device } of this.holds.filter(isLost)) this.doubted.add(device);
    this.#remove(isLost);
  }

  #remove(which: (hold: Hold) => boolean | undefined) {
    this.holds = this.holds.filter((hold) => !which(hold));
  }
}
