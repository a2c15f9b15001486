// Servers that the tests start on loopback, and stop.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

const running = new Set<ChildProcess>();

process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

export interface Started {
  /** What `ready` matched. */
  match: string;
  output(): string;
  stop(): Promise<void>;
}

/** Starts a program and waits until it prints something that matches `ready`. */
export function start(
  command: string,
  args: string[],
  env: Record<string, string>,
  ready: RegExp,
): Promise<Started> {
  const child = spawn(command, args, { env: { PATH: process.env["PATH"], NO_COLOR: "1", ...env } });
  running.add(child);
  const stop = async () => {
    if (running.delete(child) && child.kill("SIGKILL")) await once(child, "exit");
  };
  let output = "";
  return new Promise((resolve, reject) => {
    const fail = (why: unknown) =>
      reject(new Error(`${command} did not start (${why}): ${output}`));
    let match: string | undefined;
    const read = (chunk: Buffer) => {
      output += chunk;
      match ??= ready.exec(output)?.[0];
      if (match) resolve({ match, output: () => output, stop });
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("error", fail).on("exit", fail);
    setTimeout(fail, 60_000, "timed out").unref();
  });
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export function startExample(env: Record<string, string>): Promise<Started> {
  const binary = process.env["SERVER_BINARY"];
  if (!binary) throw new Error("set SERVER_BINARY to the example server, or run .ci/interop.d/http");
  return start(binary, [], { PORT: "0", ...env }, /http:\/\/127\.0\.0\.1:\d+(?=\s)/);
}
