import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { LOOPKEEPER } from "./serve.ts";

export const runExport = (...args) =>
  spawnSync(process.execPath, [...LOOPKEEPER, "export", ...args], { encoding: "utf8", maxBuffer: 2 ** 26 });

/** The output of an export that must succeed without a word. */
export function exported(...args) {
  const { status, stdout, stderr } = runExport(...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

export function oemSegments(text) {
  return text
    .split("META_START\n")
    .slice(1)
    .map((segment) => {
      const [head, body] = segment.split("META_STOP\n").map((part) => part.trim().split("\n"));
      const rows = body.map((line) => line.split(" "));
      return {
        ...Object.fromEntries(head.map((line) => line.split(" = "))),
        times: rows.map(([time]) => time),
        states: rows.map((row) => row.slice(1).map(Number)),
      };
    });
}
