// Faults of the connection to one Redis. The first request after Redis is well must be served, which the layer's limit
// on the store holds to two seconds, and no earlier one may be served again.

import { attempt, equal, type Result } from "./check.js";
import { all, fresh, type Instance, type Redis, sealed, served } from "./redis.js";
import { startInstance, startRedis, until } from "./redis.js";
import { Relay } from "./relay.js";

interface Scene {
  redis: Redis;
  relay: Relay;
  api: Instance;
  directory: string;
}

const faults: Record<string, (scene: Scene) => Promise<void>> = {
  async "an idle close refuses no request"({ redis, api }) {
    redis.cli("CONFIG", "SET", "timeout", 1);
    await until("Redis closes it", () => !redis.cli("CLIENT", "LIST").includes("cmd=set"));
    await served(api, 20);
  },
  async "a connection that went silent refuses no request"({ relay, api }) {
    relay.silence();
    await served(api, 20);
    equal(relay.connections, 2);
  },
  async "a handshake that went silent is given up"({ relay, api }) {
    relay.swallows = true;
    relay.silence();
    equal(await fresh(api), 503);
    relay.swallows = false;
  },
  async "a handshake that was refused is tried again"({ redis, api }) {
    redis.cli("ACL", "SETUSER", "api", "off");
    redis.cli("CLIENT", "KILL", "USER", "api");
    equal([await fresh(api), await fresh(api)], [503, 503]);
    redis.cli("ACL", "SETUSER", "api", "on");
  },
  async "a primary that was demoted is left"({ redis, relay, api, directory }) {
    const next = await startRedis(directory, `replicaof 127.0.0.1 ${redis.port}`, USER);
    await until("it has the ids", () => next.cli("DBSIZE") === redis.cli("DBSIZE"));
    next.cli("REPLICAOF", "NO", "ONE");
    redis.cli("REPLICAOF", "127.0.0.1", next.port);
    equal(await fresh(api), 503);
    relay.target = next.port;
  },
  async "a Redis that takes over a second is waited for"({ redis, api }) {
    redis.cli("CLIENT", "PAUSE", 1200, "WRITE");
    await served(api, 20);
  },
  async "a lost reply neither refuses a new request nor admits a replay"({ relay, api }) {
    const request = await sealed();
    for (const status of [200, 409]) {
      relay.losesNextReply = true;
      equal(await request(api), status);
    }
    equal(relay.connections, 3);
  },
  async "of many copies sent over a failing connection, one is served"({ redis, api }) {
    const request = await sealed();
    redis.cli("CLIENT", "PAUSE", 1200, "WRITE");
    const statuses = await Promise.all(Array.from({ length: 20 }, () => request(api)));
    equal(statuses.sort(), [200, ...Array(19).fill(409)]);
  },
  async "a Redis that refuses all is not flooded with connections"({ redis, relay, api }) {
    redis.cli("CONFIG", "SET", "maxmemory", 1);
    const began = Date.now();
    for (let round = 0; round < 10; round++) await all([fresh, fresh, fresh], api, 503);
    equal(relay.connections <= 2 + (Date.now() - began) / 100, true);
    redis.cli("CONFIG", "SET", "maxmemory", 0);
  },
  async "a restart with an append-only file loses no id"({ redis }) {
    await redis.restart();
  },
};

const USER = "user api on >secret ~sensitive-http:replay:* +set +get";

export async function runRecoveries(directory: string): Promise<Result[]> {
  const results = [];
  for (const [name, fault] of Object.entries(faults)) {
    const durable = name.includes("append-only") ? ["appendonly yes", "appendfsync always"] : [];
    const redis = await startRedis(directory, USER, ...durable);
    const relay = new Relay(redis.port);
    const api = await startInstance({ REDIS_URL: `redis://api:secret@${await relay.listen()}` });
    results.push(
      await attempt(name, async () => {
        const earlier = await served(api);
        await fault({ redis, relay, api, directory });
        await served(api);
        await all(earlier, api, 409);
      }),
    );
    await Promise.all([api, relay, redis].map((server) => server.stop()));
  }
  return results;
}
