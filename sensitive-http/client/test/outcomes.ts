// A failure is reported as a refusal only if the handler cannot have run.

import { type ClientKey } from "../src/index.js";
import { equal, failure, unknown } from "./check.js";
import { session, type SessionOptions, type Tap } from "./session.js";

const inBrowser = typeof document !== "undefined";

export function outcomeCases(url: string, key: ClientKey): Record<string, () => Promise<void>> {
  const client = (options?: SessionOptions) => session(url, key, options);

  /** Opens an account, expects `check` of the attempt, and shows that the handler ran once. */
  const ranOnce = async (
    options: SessionOptions,
    check: (attempt: Promise<unknown>) => Promise<void>,
    path = "/api/accounts",
  ) => {
    const name = `Ana ${Math.random()}`;
    await check(client(options).post(path, { name }));
    equal((await client().get("/api/accounts", { params: { name } })).data.length, 1);
  };
  const answering =
    (status: number, contentType: string, body: string): Tap =>
    async (request, send) => ({
      ...(await send(request)),
      status,
      headers: { "content-type": contentType },
      data: new TextEncoder().encode(body).buffer,
    });

  return {
    async "a request that could never be served is reported as refused"() {
      const [unknownKey, clear] = [{ ...key, kid: "gone" }, { body: false, query: false }];
      const attempts = [
        [() => session(url, unknownKey).get("/api/accounts"), "invalid_envelope"],
        [() => session(url, unknownKey, { adapter: "fetch" }).post("/api/echo"), "invalid_envelope"],
        [() => client({ route: () => clear }).post("/api/echo", [1]), "encryption_required"],
      ] as const;
      for (const [attempt, code] of attempts) {
        const error = await failure(attempt());
        equal([error.code, error.response?.data.code], ["ERR_ENVELOPE_REFUSED", code]);
      }
    },
    async "the outcome is unknown when a proxy resends"() {
      const tap: Tap = (request, send) => send(request).then(() => send(request));
      await ranOnce({ tap, adapter: "fetch" }, (attempt) => unknown(attempt, 409, "replayed"));
    },
    async "the outcome is unknown when a proxy answers"() {
      for (const status of [400, 429, 502, 504]) {
        const tap = answering(status, "text/html", "<h1>Sorry</h1>");
        await ranOnce({ tap, adapter: "fetch" }, (attempt) => unknown(attempt, status));
      }
    },
    async "the outcome is unknown after a refusal that a second copy could have met"() {
      const problems = { stale: 400, response_withheld: 500, store_unavailable: 503 };
      for (const [code, status] of Object.entries(problems)) {
        const tap = answering(status, "application/problem+json", JSON.stringify({ code }));
        await unknown(client({ tap }).post("/api/echo"), status, code);
      }
    },
    async "a 303 is never taken for a refusal"() {
      if (!inBrowser) {
        const seeOther = async (attempt: Promise<unknown>) => {
          const { code, response } = await failure(attempt);
          equal([code, response?.status], ["ERR_BAD_REQUEST", 303]);
        };
        return ranOnce({}, seeOther).then(() => ranOnce({ adapter: "fetch" }, seeOther));
      }
      // To the same URL, and to another.
      for (const path of ["/api/accounts", "/api/accounts?from=form"])
        await ranOnce({}, (attempt) => unknown(attempt, 400, "invalid_envelope"), path);
      await ranOnce({ adapter: "fetch" }, (attempt) => unknown(attempt, undefined));
    },
  };
}
