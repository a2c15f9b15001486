// Real Redis servers on loopback, and instances of the example server that use them.

import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { equal } from "./check.js";
import { seal } from "../src/envelope.js";
import { freePort, start, startExample } from "./processes.js";

export interface Redis {
  port: number;
  url: string;
  cli(...words: (string | number)[]): string;
  /** Kills it, so that it saves nothing on the way out. */
  stop(): Promise<void>;
  restart(): Promise<void>;
}

/** `lines` are those of a configuration file. A sentinel's start with `sentinel`. */
export async function startRedis(parent: string, ...lines: string[]): Promise<Redis> {
  const [port, directory] = [await freePort(), mkdtempSync(join(parent, "redis-"))];
  const isSentinel = lines.some((line) => line.startsWith("sentinel"));
  const common = ["bind 127.0.0.1", `port ${port}`, `dir "${directory}"`];
  const ofData = isSentinel ? [] : ['save ""', "repl-diskless-sync-delay 0"];
  const file = join(directory, "redis.conf");
  writeFileSync(file, [...common, ...ofData, ...lines, ""].join("\n"));
  const words = isSentinel ? [file, "--sentinel"] : [file];
  const launch = () => start("redis-server", words, {}, /Ready to accept connections|\+monitor/);
  let running = await launch();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    cli: (...words) =>
      execFileSync("redis-cli", ["-p", port, ...words].map(String), { encoding: "utf8" }).trim(),
    stop: () => running.stop(),
    async restart() {
      await running.stop();
      running = await launch();
    },
  };
}

export async function until(what: string, holds: () => boolean): Promise<void> {
  for (const end = Date.now() + 60_000; !holds(); await sleep(50))
    if (Date.now() > end) throw new Error(`gave up waiting until ${what}`);
}

/** One sealed request, which can be sent many times and to any instance. */
export type Sealed = (to: Instance) => Promise<number>;

export interface Instance {
  url: string;
  stop(): Promise<void>;
}

const secret = randomBytes(32);

export async function startInstance(env: Record<string, string>): Promise<Instance> {
  const { match, stop } = await startExample({ SHARED_KEY: secret.toString("hex"), ...env });
  return { url: match, stop };
}

export async function sealed(): Promise<Sealed> {
  const url = new URL("http://127.0.0.1/api/accounts");
  const request = { method: "GET", url, body: new Uint8Array(), contentType: undefined };
  const { envelope } = await seal({ kid: "shared", secret }, request, { body: true, query: true });
  const headers = { "Sensitive-Envelope": envelope, Authorization: "Bearer acme-user" };
  return async (to) => {
    const response = await fetch(to.url + url.pathname, { headers });
    await response.arrayBuffer();
    return response.status;
  };
}

/** The status of a new request. */
export const fresh: Sealed = async (to) => (await sealed())(to);

/** New requests, each shown to be served at once and only once. */
export async function served(to: Instance, count = 1): Promise<Sealed[]> {
  const requests = await Promise.all(Array.from({ length: count }, sealed));
  await all(requests, to, 200);
  await all(requests, to, 409);
  return requests;
}

export async function all(requests: Sealed[], to: Instance, status: number): Promise<void> {
  const statuses = await Promise.all(requests.map((request) => request(to)));
  equal([...new Set(statuses)], [status]);
}
