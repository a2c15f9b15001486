// Two instances of the example server that share keys and a real Redis.

import { execFileSync } from "node:child_process";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import axios from "axios";
import { publicKeyFrom } from "../src/index.js";
import { attempt, equal, refused, type Result } from "./check.js";
import { freePort, start, startExample } from "./processes.js";
import { session, type Tap } from "./session.js";

export async function runInstances(directory: string): Promise<Result[]> {
  const port = String(await freePort());
  const redisArguments = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", directory];
  const startRedis = () => start("redis-server", redisArguments, {}, /Ready to accept connections/);
  const redisCli = (...words: string[]) =>
    execFileSync("redis-cli", ["-p", port, ...words], { encoding: "utf8" }).trim();
  let redis = await startRedis();

  // Keys that another library made, as a JWK set.
  const secret = randomBytes(32);
  const pairs = {
    RSA: generateKeyPairSync("rsa", { modulusLength: 3072 }),
    "P-256": generateKeyPairSync("ec", { namedCurve: "P-256" }),
    "P-384": generateKeyPairSync("ec", { namedCurve: "P-384" }),
    "P-521": generateKeyPairSync("ec", { namedCurve: "P-521" }),
    X25519: generateKeyPairSync("x25519"),
  };
  const privateKeys = Object.entries(pairs).map(([kid, pair]) => ({
    kid,
    ...pair.privateKey.export({ format: "jwk" }),
  }));
  const file = join(directory, "keys.json");
  writeFileSync(
    file,
    JSON.stringify({
      keys: [...privateKeys, { kid: "dir", kty: "oct", k: secret.toString("base64url") }],
    }),
  );

  const env = { JWKS_FILE: file, REDIS_URL: `redis://127.0.0.1:${port}` };
  const [first, second] = [await startExample(env), await startExample(env)];
  const { data: jwks } = await axios.get(`${first.match}/.well-known/jwks.json`, { proxy: false });
  const shared = { kid: "dir", secret };
  const echo = (url: string) => session(url, shared).post("/api/echo", [1]);
  const results: Result[] = [];
  const test = async (name: string, body: () => Promise<void>) =>
    results.push(await attempt(name, body));

  for (const kid of ["dir", ...Object.keys(pairs)]) {
    await test(`${kid}: the second instance refuses a request replayed from the first`, async () => {
      const key =
        kid === "dir"
          ? shared
          : await publicKeyFrom({
              keys: jwks.keys.filter((jwk: { kid: string }) => jwk.kid === kid),
            });
      equal((await session(second.match, key).post("/api/echo", [1])).data, [1]);
      const tap: Tap = async (request, send) => {
        equal((await send(request)).status, 200);
        return send({ ...request, url: request.url?.replace(first.match, second.match) });
      };
      await refused(session(first.match, key, { tap }).post("/api/echo", [1]), 409, "replayed");
    });
  }
  await test("an id outlives the window and then expires", async () => {
    redisCli("FLUSHALL");
    await echo(first.match);
    const lifetime = Number(redisCli("TTL", redisCli("RANDOMKEY")));
    equal([lifetime > 300, lifetime <= 360], [true, true]);
  });
  await test("a full Redis refuses", async () => {
    redisCli("CONFIG", "SET", "maxmemory", "1");
    await refused(echo(first.match), 503, "store_unavailable");
  });
  await test("requests are refused while Redis is down", async () => {
    await redis.stop();
    for (const server of [first, second, first])
      await refused(echo(server.match), 503, "store_unavailable");
  });
  await test("service resumes when Redis is back", async () => {
    redis = await startRedis();
    for (let tries = 0; tries < 20 && !(await echo(first.match).catch(() => false)); tries++)
      await sleep(100);
    equal((await echo(first.match)).data, [1]);
  });

  await Promise.all([first, second, redis].map((server) => server.stop()));
  return results;
}
