// Two instances of the example server that share keys and a real Redis.

import { generateKeyPairSync, randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import axios from "axios";
import { publicKeyFrom } from "../src/index.js";
import { attempt, equal, refused, type Result } from "./check.js";
import { startExample } from "./processes.js";
import { startRedis } from "./redis.js";
import { session, type Tap } from "./session.js";

export async function runInstances(directory: string): Promise<Result[]> {
  const redis = await startRedis(directory);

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

  const env = { JWKS_FILE: file, REDIS_URL: redis.url };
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
    redis.cli("FLUSHALL");
    await echo(first.match);
    const lifetime = Number(redis.cli("TTL", redis.cli("RANDOMKEY")));
    equal([lifetime > 300, lifetime <= 360], [true, true]);
  });
  await test("a full Redis refuses", async () => {
    redis.cli("CONFIG", "SET", "maxmemory", "1");
    await refused(echo(first.match), 503, "store_unavailable");
  });
  await test("requests are refused while Redis is down", async () => {
    await redis.stop();
    for (const server of [first, second, first])
      await refused(echo(server.match), 503, "store_unavailable");
  });
  await test("service resumes when Redis is back", async () => {
    await redis.restart();
    equal((await echo(first.match)).data, [1]);
  });

  await Promise.all([first, second, redis].map((server) => server.stop()));
  return results;
}
