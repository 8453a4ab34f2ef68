// Models of devices, each behind Hamlib's real daemon and back end. What they hold is the truth that a test judges by.
import { startDaemon } from "./hamlib.ts";
import { serialPort } from "./serial-port.ts";

const toHex = (bytes: string) => Buffer.from(bytes, "latin1").toString("hex");
const fromHex = (hex: string) => Buffer.from(hex, "hex").toString("latin1");
/** CI-V writes a frequency as pairs of decimal digits, the lowest first. */
const reversePairs = (digits: string) => (digits.match(/../g) ?? []).reverse().join("");

/** An Icom. The back ends of the older ones set and read only the selected VFO; the newer use command 25 for both. */
export async function icomRadio(model: number, ...daemonArgs: string[]) {
  const radio = {
    vfoHz: [14_100_000, 14_200_000],
    selected: 0,
    split: false,
    keyed: false,
    /** Keyed in split, it takes the transmitter's VFO for the selected one. */
    selectsTransmitter: false,
    /** The transmitter's frequency each time that it was keyed. */
    keyedAtHz: [] as number[],
    /** In hexadecimal, without their data. */
    toldWhileKeyed: new Set<string>(),
    vfoChanges: 0,
    pttReadings: 0,
  };
  const [OK, NOT_GOOD] = ["fb", "fa"];
  function key(keyed: boolean) {
    if (keyed && !radio.keyed) radio.keyedAtHz.push(radio.vfoHz[radio.selected ^ Number(radio.split)] ?? 0);
    radio.keyed = keyed;
  }
  function obey(command: string, data: string): string {
    if (radio.keyed) radio.toldWhileKeyed.add(command);
    const selected = radio.selected ^ Number(radio.selectsTransmitter && radio.keyed && radio.split);
    const named = selected ^ Number(data.startsWith("01"));
    const digitsOf = (vfo: number) => reversePairs(`${radio.vfoHz[vfo]}`.padStart(10, "0"));
    if (command === "03") return `03${digitsOf(selected)}`;
    if (command === "25" && data.length === 2) return `25${data}${digitsOf(named)}`;
    if (command === "26" && data.length === 2) return `26${data}010001`;
    if (command === "04") return "040101";
    if (command === "0f" && data === "") return `0f0${Number(radio.split)}`;
    if (command === "1c" && data === "00") {
      radio.pttReadings++;
      return `1c000${Number(radio.keyed)}`;
    }
    if (command === "07") radio.vfoChanges++;
    if (command === "05") radio.vfoHz[selected] = Number(reversePairs(data));
    else if (command === "25") radio.vfoHz[named] = Number(reversePairs(data.slice(2)));
    else if (command === "07" && data === "b0") radio.vfoHz.reverse();
    else if (command === "07") radio.selected = Number(data.endsWith("1"));
    else if (command === "0f") radio.split = data === "01";
    else if (command === "1c") key(data === "0001");
    else return NOT_GOOD;
    return OK;
  }
  const port = await serialPort("\xfd", (frame) => {
    const [, to, from, command = "", data = ""] = toHex(frame).match(/^(?:fe)+(..)(..)(..)(.*)$/) ?? [];
    return to && fromHex(`fefe${from}${to}${obey(command, data)}fd`);
  });
  return Object.assign(radio, await startDaemon("rigctld", model, ["-r", port, ...daemonArgs]));
}

/** A Yaesu FTDX101D. Each CAT command is a name, which reads a value, or the name and a value, which sets it. */
export async function yaesuRadio() {
  const values = new Map(
    Object.entries({
      ...{ ID: "0681", PS: "1", AI: "0", EX030109: "0", BS: "10" },
      ...{ FA: "050000000", FB: "050000000", VS: "0", FR: "00", FT: "0", ST: "0", TX: "0" },
      ...{ MD0: "2", MD1: "2", NA0: "0", NA1: "0", RF0: "6", RF1: "6", SH0: "000", SH1: "000" },
    }),
  );
  const keyedAtHz: number[] = [];
  const port = await serialPort(";", (command) => {
    if (command === "IF" || command === "OI")
      return `${command}001${values.get(command === "IF" ? "FA" : "FB")}+000000200000;`;
    const name = [...values.keys()].find((each) => command.startsWith(each));
    if (name === undefined) return "?;";
    if (name === command) return `${name}${values.get(name)};`;
    if (command === "TX1" && values.get("TX") === "0") keyedAtHz.push(Number(values.get("FA")));
    values.set(name, command.slice(name.length));
    return undefined;
  });
  return { ...(await startDaemon("rigctld", 1040, ["-r", port])), values, keyedAtHz };
}

const GS_232B_MODELS = [603, 611, 612];

/** A GS-232 controller, whose mount is at once wherever it is sent. `azimuthsDeg` lists where that was. */
export async function gs232Mount(model: number, ...daemonArgs: string[]) {
  const mount = { azimuthDeg: 2, elevationDeg: 0, azimuthsDeg: [] as number[], stops: 0 };
  const digits = (deg: number) => `${deg}`.padStart(3, "0");
  const port = await serialPort("\r", (command) => {
    const [az, el] = [digits(mount.azimuthDeg), digits(mount.elevationDeg)];
    if (command === "C2")
      return GS_232B_MODELS.includes(model) ? `AZ=${az}  EL=${el}\r\n` : `+0${az}+0${el}\r\n`;
    if (command === "S") mount.stops++;
    const [, azimuth, elevation] = command.match(/^W(\d+) (\d+)$/) ?? [];
    if (azimuth === undefined) return undefined;
    Object.assign(mount, { azimuthDeg: Number(azimuth), elevationDeg: Number(elevation) });
    mount.azimuthsDeg.push(mount.azimuthDeg);
    return undefined;
  });
  return Object.assign(mount, await startDaemon("rotctld", model, ["-r", port, ...daemonArgs]));
}
