// A TCP relay that stands for the network between an instance and Redis.

import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

export class Relay {
  /** Where new connections go, as a DNS name decides. */
  target: number;
  /** While set, new connections are accepted and never answered. */
  swallows = false;
  /** While set, the next reply is lost and its connection with it. */
  losesNextReply = false;
  connections = 0;
  private readonly open = new Set<{ sockets: Socket[]; silent: boolean }>();
  private readonly server = createServer((client) => this.accept(client));

  constructor(target: number) {
    this.target = target;
  }

  async listen(): Promise<string> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** The connections that exist now stay open and carry nothing more, as when a NAT forgets them. */
  silence(): void {
    this.open.forEach((pair) => (pair.silent = true));
  }

  async stop(): Promise<void> {
    this.open.forEach(({ sockets }) => sockets.forEach((socket) => socket.destroy()));
    await once(this.server.close(), "close");
  }

  private accept(client: Socket): void {
    const redis = connect(this.target, "127.0.0.1");
    const pair = { sockets: [client, redis], silent: this.swallows };
    const end = () => pair.sockets.forEach((socket) => socket.destroy());
    this.connections++;
    this.open.add(pair);
    pair.sockets.forEach((socket) => socket.setNoDelay().on("error", end).on("close", end));
    client.on("data", (data) => pair.silent || redis.write(data));
    redis.on("data", (data) => {
      if (this.losesNextReply) end();
      else if (!pair.silent) client.write(data);
      this.losesNextReply = false;
    });
  }
}
