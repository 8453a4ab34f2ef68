import { textIn } from "./hamlib.ts";

/** What a radio behind `rigctld` can really do. Hamlib answers many a question without asking the radio. */
export interface RigCapabilities {
  /** For messages, such as "the IC-7000". */
  readonly name: string;
  /** False for a daemon that was started with the PTT type None. */
  readonly hasPttType: boolean;
  readonly setsPtt: boolean;
  readonly setsFrequency: boolean;
  readonly readsFrequency: boolean;
  readonly setsSplit: boolean;
  readonly readsSplit: boolean;
  /** Either VFO can be set and read without being selected first. */
  readonly addressesVfos: boolean;
  /** Why an answer about PTT may only repeat the last command. */
  readonly pttEcho: string | undefined;
}

// From Hamlib's rig.h: RIG_PTT_NONE; RIG_PTT_RIG and RIG_PTT_RIG_MICDATA; RIG_TARGETABLE_FREQ.
const NO_PTT = 0;
const PTT_BY_COMMAND = [1, 5];
const TARGETABLE_FREQUENCY = 1;
/** Below this, Hamlib's models are its dummies and its bridges to other programs. */
const FIRST_RADIO_MODEL = 100;
const DUMMY_MODELS = [1, 6];
/** In Hamlib 4.5 or 4.6, these back ends claim to read PTT and frequency, and give one of them without asking the radio. */
const ANSWERS_FROM_MEMORY =
  /^(FT-650|FT-847UNI|FT-1000|IC-M710|TT-550|TT-565\/566 .*|TT-599 Eagle|PMR-171|XK852|D578A|SmartSDR .*)$/;

/** A server without `\dump_caps` is tried at everything, and believed in nothing. */
export const UNDECLARED: RigCapabilities = {
  name: "the radio",
  hasPttType: true,
  setsPtt: true,
  setsFrequency: true,
  readsFrequency: true,
  setsSplit: true,
  readsSplit: true,
  addressesVfos: false,
  pttEcho: "it has no \\dump_caps, so it does not say whether it reads PTT from a radio",
};

/** Hamlib's model 2, which passes each command on to another daemon. */
export const NET_RIGCTL: RigCapabilities = {
  ...UNDECLARED,
  pttEcho: "the NET rigctl back end asks another program, which may only repeat the last command",
};

/** `lines` are the answers to `\dump_caps` and, since Hamlib 4, to `\dump_state`. */
export function capabilitiesIn(lines: readonly string[]): RigCapabilities {
  // "E" is a function that Hamlib makes out of others.
  const has = (name: string): boolean => /^[YE]/.test(textIn(lines, name) ?? "");
  const modelName = textIn(lines, "Model name") ?? "radio";
  const name = `the ${modelName}`;
  const model = Number(textIn(lines, "Caps dump for model"));
  const isBridge = model < FIRST_RADIO_MODEL && !DUMMY_MODELS.includes(model);
  // The PTT type in `\dump_caps` is the model's usual one, not the one that the daemon was started with.
  const pttType = textIn(lines, "ptt_type");
  const byLine = pttType !== undefined && !PTT_BY_COMMAND.includes(Number(pttType));
  const targetable = textIn(lines, "targetable_vfo");

  function pttEcho(): string | undefined {
    if (isBridge)
      return `Hamlib's model ${model} asks another program, which may only repeat the last command`;
    if (ANSWERS_FROM_MEMORY.test(modelName)) return `Hamlib may answer for ${name} without asking it`;
    if (!has("Can get PTT")) return `Hamlib cannot read PTT from ${name}, and only repeats the last command`;
    // Hamlib 4.5 asks the radio all the same, but 4.6 does not.
    return byLine
      ? "its PTT is a control line, and Hamlib may read the line in place of the radio"
      : undefined;
  }

  return {
    name,
    hasPttType: Number(pttType) !== NO_PTT,
    setsPtt: byLine || has("Can set PTT"),
    setsFrequency: has("Can set Frequency"),
    readsFrequency: has("Can get Frequency"),
    setsSplit: has("Can set Split VFO"),
    readsSplit: has("Can get Split VFO"),
    addressesVfos: targetable ? (Number(targetable) & TARGETABLE_FREQUENCY) !== 0 : has("Has targetable VFO"),
    pttEcho: pttEcho(),
  };
}
