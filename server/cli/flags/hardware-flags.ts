import { type Command, Option } from "commander";
import type { Driver, Flag } from "../../../client/adapters/drivers/driver.ts";
import { DRIVERS } from "../../../client/adapters/drivers/drivers.ts";
import { FLAG_GROUPS } from "../../../client/adapters/drivers/flag-rules.ts";
import type { Address } from "../../../client/adapters/hardware/device-socket.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Site } from "../../../shared/orbit/earth.ts";
import { numberFlag, siteFlag } from "./common-flags.ts";

function addressOption({ name, usualPort, help }: Driver): Option {
  return new Option(`--${name} <HOST:PORT>`, help).argParser((text): Address => {
    const [, bracketed, plain, digits] =
      text.trim().match(/^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i) ?? [];
    const [host, port] = [bracketed ?? plain, Number(digits)];
    if (host !== undefined && port >= 1 && port <= 65_535) return { host, port };
    throw new InputError(
      `--${name} must be HOST:PORT, such as 127.0.0.1:${usualPort}, not ${JSON.stringify(text)}.`,
    );
  });
}

function optionOf({ usage, help, range, fallback, repeatable }: Flag): Option {
  const option = new Option(usage, help).default(fallback);
  if (range) return option.argParser(numberFlag(`--${option.name()}`, range));
  return repeatable ? option.argParser((text, earlier: string[] = []) => [...earlier, text]) : option;
}

const ADDRESSES = DRIVERS.map((driver) => ({ driver, option: addressOption(driver) }));

export function addHardwareFlags(command: Command): void {
  for (const [index, { driver, option }] of ADDRESSES.entries()) {
    const rivals = ADDRESSES.slice(0, index).filter((other) => !other.driver.mount === !driver.mount);
    option.conflicts(rivals.map((other) => other.option.attributeName()));
    command.addOption(option.helpGroup("Hardware (without any, the device is simulated):"));
  }
  for (const { heading, flags } of FLAG_GROUPS) {
    for (const flag of flags) command.addOption(optionOf(flag).helpGroup(heading));
  }
}

export function givenFlags(command: Command): string[] {
  const isGiven = (option: Option): boolean => command.getOptionValueSource(option.attributeName()) === "cli";
  return command.options.filter(isGiven).map((option) => `--${option.name()}`);
}

export function chosenDrivers(command: Command): { driver: Driver; address: Address }[] {
  return ADDRESSES.flatMap(({ driver, option }) => {
    const address: Address | undefined = command.getOptionValue(option.attributeName());
    return address ? { driver, address } : [];
  });
}

/** Only the server knows the stations, so a name is kept, and looked up on connecting. */
export async function siteOrName(flag: string, given: string): Promise<Site | string> {
  const text = given.trim().normalize();
  return /^[-+\u2212.\d][^,]*,/.test(text) ? siteFlag(flag, text, []) : text;
}
