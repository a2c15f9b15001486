// What the client must do against the example server, wherever it runs.

import axios, { type AxiosResponse } from "axios";
import { base64url, decodeProtectedHeader } from "jose";
import { type ClientKey, openToken, publicKeyFrom } from "../src/index.js";
import { attempt, equal, failure, refused, type Result } from "./check.js";
import { outcomeCases } from "./outcomes.js";
import { session, type SessionOptions, type Tap } from "./session.js";

export interface Setup {
  url: string;
  sharedKey: string;
  fieldKey: string;
  /** Another key with the id of `fieldKey`. */
  twinKey: string;
}

interface Account {
  id: string;
  name: string;
  card: string;
  balance: string;
}

const inBrowser = typeof document !== "undefined";
const decode = (bytes: ArrayBuffer) => new TextDecoder().decode(bytes);
const json = { headers: { "Content-Type": "application/json; charset=utf-8" } };

function cases(setup: Setup, key: ClientKey): Record<string, () => Promise<void>> {
  const client = (options?: SessionOptions) => session(setup.url, key, options);
  const api = client();
  const first = async () => (await api.get<Account[]>("/api/accounts")).data[0]!;
  const token = { keys: [new Uint8Array(32), base64url.decode(setup.fieldKey)], binding: "acme" };
  const rejectsResponse = async (tap: Tap, path = "/api/echo") => {
    const error = await failure(client({ tap }).post(path, { pay: 1 }));
    equal([error.code, error.response], ["ERR_ENVELOPE_INVALID", undefined]);
  };
  const altering =
    (alter: (response: AxiosResponse) => unknown): Tap =>
    async (request, send) => {
      const response = await send(request);
      await alter(response);
      return response;
    };
  const earlierResponse = async () => {
    let earlier!: AxiosResponse;
    await client({ tap: altering((response) => (earlier = response)) }).post("/api/echo", {
      pay: 1,
    });
    return earlier;
  };

  return {
    async "nothing readable is on the wire"() {
      let wire = "";
      const tap: Tap = async (request, send) => {
        const response = await send(request);
        wire = JSON.stringify([
          request.url,
          request.headers,
          decode(request.data),
          response.headers,
          decode(response.data),
        ]);
        return response;
      };
      const { data } = await client({ tap }).post(
        "/api/echo",
        { name: "Maria Example" },
        { params: { surname: "Example" } },
      );
      equal(data, { name: "Maria Example" });
      equal([wire.includes("?jwe="), /Example|surname/.test(wire)], [true, false]);
    },
    async "arrays, scalars and a charset come back"() {
      for (const value of [[1, "é"], 7, "张 🙂", false, null, {}]) {
        const { data, headers } = await api.post("/api/echo", JSON.stringify(value), json);
        equal([data, headers["content-type"]], [value, json.headers["Content-Type"]]);
      }
    },
    async "an empty body and a large one come back"() {
      equal((await api.post("/api/echo")).data, "");
      const large = { text: "é".repeat(300_000) };
      equal((await api.post("/api/echo", large)).data.text === large.text, true);
    },
    async "a form with a file comes back"() {
      const form = new FormData();
      form.append("scan", new Blob(["passport"]), "scan.txt");
      const { data, headers } = await api.post("/api/echo", form, { responseType: "arraybuffer" });
      const back = await new Response(data, {
        headers: { "Content-Type": String(headers["content-type"]) },
      }).formData();
      equal(await (back.get("scan") as Blob).text(), "passport");
    },
    async "postForm takes a plain object, and its config can be sent again"() {
      const options = { responseType: "arraybuffer" } as const;
      const once = await api.postForm("/api/echo", { name: "José", tags: [1, 2] }, options);
      for (const { data, headers } of [once, await api.request(once.config)]) {
        const type = { "Content-Type": String(headers["content-type"]) };
        const back = await new Response(data, { headers: type }).formData();
        equal([back.get("name"), back.getAll("tags[]")], ["José", ["1", "2"]]);
      }
    },
    async "a body the client cannot encode is an error"() {
      const error = await failure(
        api.post("/api/echo", {}, { transformRequest: [() => new Map()] }),
      );
      equal(error.name, "TypeError");
    },
    async "an encrypted query filters"() {
      const names = async (name: string) =>
        (await api.get<Account[]>("/api/accounts", { params: { name } })).data.map(
          (account) => account.name,
        );
      equal([await names("José O'Example"), await names("a&b=#c")], [["José O'Example"], []]);
    },
    async "the fetch adapter works too"() {
      equal((await client({ adapter: "fetch" }).post("/api/echo?a=1", [1])).data, [1]);
    },
    async "env.fetch carries the request"() {
      let calls = 0;
      const env = { fetch: (...given: Parameters<typeof fetch>) => (calls++, fetch(...given)) };
      const { data } = await client({ adapter: "fetch" }).post("/api/echo", [1], { env });
      equal([data, calls], [[1], 1]);
    },
    async "a long query leaves the envelope short"() {
      const envelopes: number[] = [];
      const tap: Tap = (request, send) => {
        envelopes.push(String(request.headers["Sensitive-Envelope"]).length);
        return send(request);
      };
      for (const length of [1400, 4200, 6000]) {
        const params = { name: "x".repeat(length) };
        equal((await client({ tap }).get("/api/accounts", { params })).data, []);
      }
      equal(
        envelopes.map((length) => (length < 1200 ? "digest" : length < 4096 ? "target" : length)),
        ["target", "digest", "digest"],
      );
    },
    async "a server that knows no target_digest is sent the target, under the same id"() {
      const params = { name: "x".repeat(4200) };
      const refusingFirst = (alter: (url: string) => string): Tap => {
        let refusal: Promise<AxiosResponse> | undefined;
        return async (request, send) => {
          if (refusal) return send(request);
          await send({ ...request, url: alter(request.url!) });
          return (refusal = send({ ...request, url: request.url + "A" }));
        };
      };
      const [served, ran] = [refusingFirst((url) => url + "A"), refusingFirst((url) => url)];
      equal((await client({ tap: served }).post("/api/echo", [1], { params })).data, [1]);
      await refused(client({ tap: ran }).post("/api/echo", [1], { params }), 409, "replayed");
    },
    async "a binary download is intact"() {
      const { data, headers } = await api.get(`/api/accounts/${(await first()).id}/statement`, {
        responseType: "arraybuffer",
        headers: { Range: "bytes=0-3" },
      });
      equal(
        [headers["content-type"], [...new Uint8Array(data)]],
        ["application/octet-stream", [...Array(256).keys()]],
      );
    },
    async "HEAD has no body"() {
      const { status, data } = await api.head("/api/accounts");
      equal([status, data], [200, ""]);
    },
    async "an id goes out encrypted and comes back in a PUT"() {
      const { id } = await first();
      const name = `Maria ${Math.random()}`;
      equal(
        [id.slice(0, 5), (await api.put(`/api/accounts/${id}`, { name })).status],
        ["enc1_", 204],
      );
      equal((await first()).name, name);
    },
    async "a tampered id, or another tenant's, gets 400"() {
      const { id } = await first();
      const tampered = id.slice(0, 20) + (id[20] === "A" ? "B" : "A") + id.slice(21);
      await refused(api.put(`/api/accounts/${tampered}`, { name: "x" }), 400, "invalid_parameter");
      await refused(
        client({ user: "globex-user" }).get(`/api/accounts/${id}`),
        400,
        "invalid_parameter",
      );
    },
    async "a card is masked except for support"() {
      const { data } = await client({ user: "acme-support" }).get<Account[]>("/api/accounts");
      equal([(await first()).card, data[0]?.card], ["**** **** **** 1111", "4111 1111 1111 1111"]);
    },
    async "WebCrypto opens field tokens, and only the right ones"() {
      const { id, balance } = await first();
      equal(await openToken(balance, { ...token, label: "balance" }), 1200);
      equal(String(await openToken(id, { ...token, label: "account.id", parse: BigInt })), "1");
      const wrong = [{ label: "other" }, { binding: "globex" }, { keys: [new Uint8Array(32)] }];
      for (const change of wrong)
        await failure(openToken(balance, { ...token, label: "balance", ...change }));
      await failure(openToken(balance.slice(0, -1), { ...token, label: "balance" }));
    },
    async "every key with a token's id is tried"() {
      const { balance } = await first();
      const [twin, label] = [base64url.decode(setup.twinKey), "balance"];
      const alone = await failure(openToken(balance, { ...token, label, keys: [twin] }));
      equal(alone.message, "the token was altered, or is for another label or binding");
      equal(await openToken(balance, { ...token, label, keys: [twin, ...token.keys] }), 1200);
    },
    async "a route can have the integrity check alone"() {
      let sent = "";
      const tap: Tap = (request, send) => ((sent = decode(request.data)), send(request));
      const { data } = await client({ tap, route: () => ({ body: false, query: false }) }).post(
        "/api/feedback?a='b c'",
        [5],
      );
      equal([sent, data], ["[5]", [5]]);
    },
    async "a route can be left alone"() {
      const bare = client({ route: () => false });
      equal((await bare.get("/health")).data, "ok");
      await refused(bare.get("/api/accounts"), 400, "envelope_required");
    },
    async "If-None-Match gives 304 under a shared key only"() {
      const path = `/api/accounts/${(await first()).id}`;
      const headers = { "If-None-Match": String((await api.get(path)).headers["etag"]) };
      equal(
        (await api.get(path, { headers, validateStatus: null })).status,
        "secret" in key ? 304 : 200,
      );
    },
    async "a repeated GET opens, from the browser's cache if it may"() {
      const path = `/api/accounts/${(await first()).id}`;
      const bodies: unknown[] = [];
      const watched = client({
        tap: altering(({ data }) => bodies.push(decodeProtectedHeader(decode(data))["jti"])),
      });
      equal((await watched.get(path)).data.name, (await watched.get(path)).data.name);
      equal(bodies[0] === bodies[1], inBrowser && "secret" in key);
      await api.put(path, { name: "Maria Changed" });
      equal((await watched.get(path)).data.name, "Maria Changed");
    },
    async "a replay is refused and a retry is not"() {
      await refused(
        client({ tap: (request, send) => send(request).then(() => send(request)) }).get(
          "/api/accounts",
        ),
        409,
        "replayed",
      );
      const { config } = await api.post("/api/echo", { pay: 1 });
      equal((await api.request(config)).data, { pay: 1 });
    },
    async "a request moved to another route is refused"() {
      const tap: Tap = (request, send) =>
        send({ ...request, url: request.url?.replace("echo", "feedback") });
      await refused(client({ tap }).post("/api/echo", [1]), 400, "invalid_envelope");
    },
    async "another request's response is rejected"() {
      const earlier = await earlierResponse();
      await rejectsResponse(async () => earlier);
      await rejectsResponse(altering((response) => (response.data = earlier.data)));
    },
    async "an out-of-date stored body is never used"() {
      if (!("secret" in key))
        return equal((await api.get("/api/accounts")).headers["cache-control"], "no-store");
      const [stale, path] = [await earlierResponse(), `/api/accounts/${(await first()).id}`];
      const headers = { "If-None-Match": String((await api.get(path)).headers["etag"]) };
      const tap = altering((response) =>
        Object.assign(response, { status: 200, data: stale.data }),
      );
      const error = await failure(client({ tap }).get(path, { headers }));
      equal(
        error.message,
        "the response failed its checks: the stored body is not the current one",
      );
    },
    async "an altered or unvouched response is rejected"() {
      const forged = new TextEncoder().encode('{"pay":9}').buffer;
      await rejectsResponse(altering((response) => (response.status = 201)));
      await rejectsResponse(altering((response) => (response.data = forged)));
      await rejectsResponse(
        altering((response) => (response.data = forged)),
        "/api/feedback",
      );
      await rejectsResponse(altering((response) => (response.headers = {})));
    },
  };
}

export async function runSuite(setup: Setup): Promise<Result[]> {
  const { data: jwks } = await axios.get(`${setup.url}/.well-known/jwks.json`, { proxy: false });
  const modes: Record<string, ClientKey> = {
    dir: { kid: "shared", secret: base64url.decode(setup.sharedKey) },
    "RSA-OAEP-256": await publicKeyFrom(jwks, "RSA-OAEP-256"),
    "ECDH-ES": await publicKeyFrom(jwks, "ECDH-ES"),
  };
  const results = [];
  for (const [mode, key] of Object.entries(modes)) {
    const all = { ...cases(setup, key), ...outcomeCases(setup.url, key) };
    for (const [name, test] of Object.entries(all))
      results.push(await attempt(`${mode}: ${name}`, test));
  }
  results.push(
    await attempt("a public key that is for signing is passed over", async () => {
      const [ec, rsa] = jwks.keys;
      for (const signing of [{ use: "sig" }, { use: undefined, key_ops: ["verify"] }])
        equal((await publicKeyFrom({ keys: [{ ...ec, ...signing }, rsa] })).kid, "rsa");
    }),
  );
  return results;
}
