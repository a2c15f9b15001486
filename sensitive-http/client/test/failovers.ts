// The example's recipes for Sentinel and Cluster, through real failovers.

import { attempt, equal, type Result } from "./check.js";
import { freePort } from "./processes.js";
import { all, fresh, type Redis, sealed, served } from "./redis.js";
import { startInstance, startRedis, until } from "./redis.js";

const isPrimary = (redis: Redis) => redis.cli("ROLE").startsWith("master");
const replicasOf = (redis: Redis) => redis.cli("INFO", "replication").split("state=online").length - 1;
const urls = (servers: Redis[]) => servers.map((server) => server.url).join(" ");

async function sentinel(directory: string): Promise<Result[]> {
  const primary = await startRedis(directory);
  const replica = await startRedis(directory, `replicaof 127.0.0.1 ${primary.port}`);
  await until("the replica is online", () => replicasOf(primary) === 1);
  const watcher = await startRedis(
    directory,
    `sentinel monitor ids 127.0.0.1 ${primary.port} 1`,
    "sentinel down-after-milliseconds ids 2000",
    "sentinel failover-timeout ids 5000",
  );
  const retired = await startRedis(directory);
  await retired.stop();
  await until("it knows the replica", () =>
    /master-link-status\nok/.test(watcher.cli("SENTINEL", "REPLICAS", "ids")),
  );
  await until("the replica acknowledges", () => primary.cli("WAIT", 1, 100) === "1");
  const env = { REDIS_URL: urls([retired, watcher]), REDIS_SERVICE: "ids", REDIS_REPLICAS: "1" };
  const api = await startInstance(env);
  const results = [
    await attempt("Sentinel: no request is served that the replica has not heard of", async () => {
      await served(api, 20);
      // A paused replica applies and acknowledges nothing.
      replica.cli("CLIENT", "PAUSE", 60_000, "WRITE");
      equal(await fresh(api), 503);
      replica.cli("CLIENT", "UNPAUSE");
      await served(api);
    }),
    await attempt("Sentinel: the new primary is found, and has every id", async () => {
      const earlier = await served(api, 20);
      await primary.stop();
      equal(await fresh(api), 503);
      await until("it names the replica", () =>
        watcher.cli("SENTINEL", "GET-MASTER-ADDR-BY-NAME", "ids").endsWith(`\n${replica.port}`),
      );
      await all(earlier, api, 409);
      await primary.restart();
      primary.cli("REPLICAOF", "127.0.0.1", replica.port);
      await until("the old one acknowledges", () => replica.cli("WAIT", 1, 100) === "1");
      await served(api, 20);
    }),
  ];
  await Promise.all([api, watcher, primary, replica].map((server) => server.stop()));
  return results;
}

async function cluster(directory: string): Promise<Result[]> {
  const nodes: Redis[] = [];
  const buses: number[] = [];
  for (let count = 0; count < 4; count++) {
    buses.push(await freePort());
    const lines = [`cluster-port ${buses.at(-1)}`, "cluster-node-timeout 2000"];
    nodes.push(await startRedis(directory, "cluster-enabled yes", ...lines));
  }
  const [first, second, third, spare] = nodes as [Redis, Redis, Redis, Redis];
  const id = (node: Redis) => node.cli("CLUSTER", "MYID");
  const isWell = (node: Redis) => node.cli("CLUSTER", "INFO").includes("cluster_state:ok");
  first.cli("CLUSTER", "ADDSLOTSRANGE", 0, 5460);
  second.cli("CLUSTER", "ADDSLOTSRANGE", 5461, 10922);
  third.cli("CLUSTER", "ADDSLOTSRANGE", 10923, 16383);
  for (const node of [second, third, spare])
    node.cli("CLUSTER", "MEET", "127.0.0.1", first.port, buses[0]!);
  await until("they agree", () => nodes.every(isWell));
  spare.cli("CLUSTER", "REPLICATE", id(first));
  await until("all know the replica", () =>
    nodes.every((node) => node.cli("CLUSTER", "NODES").includes("slave")),
  );
  await until("the replica is online", () => replicasOf(first) === 1);

  const api = await startInstance({ REDIS_URL: urls(nodes) });
  const other = await startInstance({ REDIS_URL: third.url });
  const results = [
    await attempt("Cluster: ids are spread, and shared by instances on different nodes", async () => {
      await all(await served(api, 60), other, 409);
      const sizes = [first, second, third].map((node) => Number(node.cli("DBSIZE")));
      equal([sizes.includes(0), sizes.reduce((sum, size) => sum + size)], [false, 60]);
    }),
    await attempt("Cluster: a slot that is on the move serves an id once", async () => {
      // The id is inside the envelope, so a first use shows its slot.
      let request;
      do {
        second.cli("FLUSHALL");
        await (request = await sealed())(api);
      } while (second.cli("DBSIZE") === "0");
      const key = second.cli("RANDOMKEY");
      const slot = second.cli("CLUSTER", "KEYSLOT", key);
      third.cli("CLUSTER", "SETSLOT", slot, "IMPORTING", id(second));
      second.cli("CLUSTER", "SETSLOT", slot, "MIGRATING", id(third));
      equal(await request(api), 409);
      equal(second.cli("MIGRATE", "127.0.0.1", third.port, key, 0, 5000), "OK");
      equal([await request(api), await request(other)], [409, 409]);
      for (const node of [third, second, first])
        node.cli("CLUSTER", "SETSLOT", slot, "NODE", id(third));
      equal(await request(api), 409);
    }),
    await attempt("Cluster: service resumes when the node that was in use is replaced", async () => {
      const earlier = await served(api, 60);
      await until("it has the ids", () => spare.cli("DBSIZE") === first.cli("DBSIZE"));
      await first.stop();
      const successor = new RegExp(`:${spare.port}@\\S+ (myself,)?master`);
      const agrees = (node: Redis) => isWell(node) && successor.test(node.cli("CLUSTER", "NODES"));
      await until("it is promoted", () => isPrimary(spare) && [second, third, spare].every(agrees));
      for (const instance of [api, other]) {
        await served(instance, 60);
        await all(earlier, instance, 409);
      }
    }),
  ];
  await Promise.all([api, other, ...nodes].map((server) => server.stop()));
  return results;
}

export async function runFailovers(directory: string): Promise<Result[]> {
  return [...(await sentinel(directory)), ...(await cluster(directory))];
}
