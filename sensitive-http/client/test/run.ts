// Runs the suite in Node and in Chromium, then the Redis checks. `.ci/interop.d/http` is the way to start it.
// Arguments pick groups by name.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { attempt, equal, type Result } from "./check.js";
import { runFailovers } from "./failovers.js";
import { runInstances } from "./instances.js";
import { startExample } from "./processes.js";
import { runRecoveries } from "./recoveries.js";
import { runSuite, type Setup } from "./suite.js";

/** The page is on another origin than the API, so every request needs a real preflight. */
async function runInChromium(setup: Setup): Promise<Result[]> {
  const site = createServer((_, response) =>
    response.setHeader("Content-Type", "text/html").end("<!doctype html>"),
  );
  await once(site.listen(0, "127.0.0.1"), "listening");
  const browser = await chromium.launch({
    executablePath: process.env["CHROMIUM"],
    args: ["--disable-gpu", "--disable-quic"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`);
    await page.addScriptTag({ path: fileURLToPath(new URL("browser.js", import.meta.url)) });
    return await page.evaluate(
      (given) => (globalThis as unknown as { runSuite: typeof runSuite }).runSuite(given),
      setup,
    );
  } finally {
    await browser.close();
    site.close();
  }
}

/** A search of these found the two below, which have the same key id. */
function numberedKey(number: number): string {
  const key = Buffer.alloc(32);
  key.writeUInt32BE(number, 28);
  return key.toString("base64url");
}

async function againstExample(suite: (setup: Setup) => Promise<Result[]>): Promise<Result[]> {
  const sharedKey = randomBytes(32).toString("base64url");
  const [fieldKey, twinKey] = [numberedKey(27335), numberedKey(84620)];
  const server = await startExample({ SHARED_KEY: sharedKey, SENSITIVE_KEYS: fieldKey });
  const results = await suite({ url: server.match, sharedKey, fieldKey, twinKey });
  await server.stop();
  const logCheck = await attempt(
    "the server logged bodies, with no card, name or key in them",
    async () => {
      const logged = (text: string) => server.output().includes(text);
      equal(["**** **** **** 1111", "4111 1111", "Maria", sharedKey, fieldKey].map(logged), [
        true,
        false,
        false,
        false,
        false,
      ]);
    },
  );
  return [...results, logCheck];
}

const directory = mkdtempSync(join(tmpdir(), "sensitive-interop-"));
const groups = {
  node: () => againstExample(runSuite),
  chromium: () => againstExample(runInChromium),
  redis: () => runInstances(directory),
  recovery: () => runRecoveries(directory),
  failover: () => runFailovers(directory),
};

let [passed, failed] = [0, 0];
const chosen = process.argv.slice(2);
for (const [group, run] of Object.entries(groups)) {
  if (chosen.length > 0 && !chosen.includes(group)) continue;
  for (const { name, error } of await run().catch((cause): Result[] => [
    { name: "setup", error: String(cause) },
  ])) {
    console.log(
      error === undefined ? `ok    ${group}: ${name}` : `FAIL  ${group}: ${name}\n      ${error}`,
    );
    if (error === undefined) passed++;
    else failed++;
  }
}
rmSync(directory, { recursive: true });
process.stdout.write(`${passed} passed, ${failed} failed\n`, () =>
  process.exit(failed === 0 && passed > 0 ? 0 : 1),
);
