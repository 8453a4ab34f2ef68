import { clockRequestSchema } from "../../shared/protocol/clock-request.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import { listen } from "../api/listen.ts";
import { request } from "../api/requests.ts";
import { Engine } from "../engine/engine.ts";
import { LiveRun } from "../engine/live-run.ts";
import { Clock } from "../simulation/clock.ts";
import { connectBuiltIns } from "./built-in-adapters.ts";

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  readonly startMs: number;
  readonly rate: number;
  readonly paused: boolean;
  readonly locked: boolean;
  readonly builtInAdapters: boolean;
}

export interface Serving {
  readonly url: string;
  readonly run: LiveRun;
  /** Mutes every payload and closes. Returns the payloads that did not confirm being off. */
  stop(): Promise<string[]>;
}

/** Puts a live run, its API and its built-in adapters together. */
export async function serveRun(scene: Scene, options: ServeOptions): Promise<Serving> {
  const { host, port, startMs, rate, paused, locked } = options;
  const engine = new Engine(scene, new Clock(startMs, rate));
  const run = new LiveRun(engine);
  const requests = new Map([request("clock", clockRequestSchema, (body) => run.clock(body))]);
  const listener = await listen({ host, port, feed: run, requests, engine });
  const { url, builtInToken } = listener;
  const stopBuiltIns = options.builtInAdapters ? await connectBuiltIns(engine, url, builtInToken) : undefined;
  await run.start({ paused, locked });
  listener.open();
  return {
    url,
    run,
    async stop(): Promise<string[]> {
      const unconfirmed = await run.stop();
      await stopBuiltIns?.();
      await listener.close();
      return unconfirmed;
    },
  };
}
