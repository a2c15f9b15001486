// Envelopes for axios.

import axios, {
  type AxiosAdapter,
  AxiosError,
  AxiosHeaders,
  type AxiosInstance,
  type AxiosResponse,
  type InternalAxiosRequestConfig as Config,
} from "axios";
import { bodyOf, dataOf, drain, isNodeForm } from "./body.js";
import {
  type ClientKey,
  type Encrypt,
  type Message,
  seal,
  type SealedRequest,
} from "./envelope.js";
import { handlerDidNotRun, problemCode, type Redirected } from "./outcome.js";

/** axios's types leave out the config, which is where it finds `env.fetch`. */
const getAdapter: (adapters: Config["adapter"], config: Config) => AxiosAdapter = axios.getAdapter;

export interface EnvelopeOptions {
  /** The key, or a function that gives the current one. */
  key: ClientKey | (() => ClientKey | Promise<ClientKey>);
  /** What to encrypt for a URL, or `false` for a route the server leaves alone. The default is everything. */
  route?: (url: URL) => Encrypt | false;
}

/**
 * Adds an interceptor that seals each request and opens its response, and returns its id for `eject`.
 *
 * - `ERR_ENVELOPE_REFUSED`: the handler did not run. `response.data` is the server's unauthenticated problem.
 * - `ERR_ENVELOPE_OUTCOME_UNKNOWN`: any other plain failure, or a redirect. The handler may have run, so a retry may
 *   write twice. A plain 4xx or 5xx is in `response`, unauthenticated.
 * - `ERR_ENVELOPE_INVALID`: the response failed its checks, and there is no `response`. The handler may have run.
 */
export function useEnvelopes(instance: AxiosInstance, options: EnvelopeOptions): number {
  const ours = new WeakSet<object>();
  // The work is done round the adapter, so other interceptors and transforms see plain data in whatever order they
  // were added, and a retried config gets a new envelope.
  return instance.interceptors.request.use((config) => {
    const inner = config.adapter;
    if (typeof inner !== "function" || !ours.has(inner)) {
      const adapter: AxiosAdapter = (final) => exchange(getAdapter(inner, final), final, options);
      ours.add(adapter);
      config.adapter = adapter;
    }
    return config;
  });
}

async function exchange(
  send: AxiosAdapter,
  config: Config,
  options: EnvelopeOptions,
): Promise<AxiosResponse> {
  const url = new URL(new axios.Axios({}).getUri(config), globalThis.location?.href);
  const encrypt = options.route ? options.route(url) : { body: true, query: true };
  if (!encrypt) return send(config);
  if (
    config.responseType === "stream" ||
    config.responseType === "document" ||
    config.responseType === "formdata"
  ) {
    throw new AxiosError(
      `responseType ${config.responseType} is not supported`,
      AxiosError.ERR_NOT_SUPPORT,
      config,
    );
  }

  const key = typeof options.key === "function" ? await options.key() : options.key;
  const method = (config.method ?? "get").toUpperCase();
  if (isNodeForm(config.data)) {
    // The config keeps the bytes, so that it can be sent again.
    const { body, contentType } = await drain(config.data);
    config.data = body.buffer;
    config.headers.set("Content-Type", contentType, true);
  }
  const plain = await bodyOf(config.data, text(config.headers, "Content-Type"));
  const sealed = await seal(key, { method, url, ...plain }, encrypt);

  let delivery = await deliver(send, config, sealed, sealed.envelope);
  if (sealed.envelopeWithTarget && problemCode(delivery.received) === "invalid_envelope") {
    delivery = await deliver(send, config, sealed, await sealed.envelopeWithTarget());
  }
  const { wire, wireHeaders, received } = delivery;
  const present = (message: Message): AxiosResponse => {
    const plainHeaders = new AxiosHeaders(wireHeaders);
    if (message.body !== received.body) {
      plainHeaders.delete(["Content-Type", "Content-Encoding"]);
      // In lower case, as adapters give them.
      plainHeaders.set("content-length", String(message.body.length));
      if (message.contentType) plainHeaders.set("content-type", message.contentType);
    }
    return { ...wire, config, headers: plainHeaders, data: dataOf(message, config.responseType) };
  };
  const failure = (message: string, code: string, response?: AxiosResponse) =>
    new AxiosError(message, code, config, wire.request, response);

  const receipt = text(wireHeaders, "Sensitive-Receipt");
  if (receipt === undefined && received.contentType !== "application/jose") {
    const redirected = wasRedirected(wire, sealed);
    if (wire.status < 300 && redirected !== "yes") {
      throw failure(
        "the response is plain and has no Sensitive-Receipt; across origins, expose that header",
        "ERR_ENVELOPE_INVALID",
      );
    }
    throw handlerDidNotRun(received, redirected)
      ? failure(
          `the request was refused with status ${wire.status}`,
          "ERR_ENVELOPE_REFUSED",
          present(received),
        )
      : failure(
          `the request may have been carried out: ${
            redirected === "yes" ? "it was redirected" : `it got a plain ${wire.status}`
          }`,
          "ERR_ENVELOPE_OUTCOME_UNKNOWN",
          wire.status >= 400 ? present(received) : undefined,
        );
  }
  const response = present(
    await sealed.open({ ...received, status: wire.status, receipt }).catch((error: Error) => {
      throw failure(`the response failed its checks: ${error.message}`, "ERR_ENVELOPE_INVALID");
    }),
  );
  if (config.validateStatus && !config.validateStatus(response.status)) {
    const code = response.status >= 500 ? AxiosError.ERR_BAD_RESPONSE : AxiosError.ERR_BAD_REQUEST;
    throw failure(`the request failed with status ${response.status}`, code, response);
  }
  return response;
}

async function deliver(
  send: AxiosAdapter,
  config: Config,
  sealed: SealedRequest,
  envelope: string,
): Promise<{ wire: AxiosResponse; wireHeaders: AxiosHeaders; received: Message }> {
  const headers = new AxiosHeaders(config.headers);
  headers.delete("Content-Length");
  headers.set(
    { "Sensitive-Envelope": envelope, "Content-Type": sealed.contentType ?? false },
    true,
  );
  const wire = await send({
    ...config,
    url: sealed.url.href,
    baseURL: undefined,
    params: undefined,
    headers,
    data: sealed.body.length > 0 ? sealed.body.buffer : undefined,
    responseType: "arraybuffer",
    validateStatus: null,
    // An envelope is good for one target only.
    maxRedirects: 0,
  }).catch((error: unknown) => {
    if (error instanceof AxiosError) error.config = config;
    throw error;
  });
  const wireHeaders = AxiosHeaders.from(wire.headers as AxiosHeaders);
  const body = new Uint8Array(wire.data ?? 0);
  return { wire, wireHeaders, received: { body, contentType: text(wireHeaders, "Content-Type") } };
}

function text(headers: AxiosHeaders, name: string): string | undefined {
  const value = headers.get(name);
  return typeof value === "string" ? value : undefined;
}

/** XMLHttpRequest follows redirects whatever it is told, and shows only the URL at which it ended. */
function wasRedirected(wire: AxiosResponse, sent: SealedRequest): Redirected {
  // A browser hides from `fetch` the status of a redirect that it does not follow.
  if (wire.status === 0) return "yes";
  const endedAt: unknown = wire.request?.responseURL;
  if (typeof endedAt !== "string") return "no";
  if (endedAt && endedAt !== sent.url.origin + sent.url.pathname + sent.url.search) return "yes";
  return sent.method === "GET" || sent.method === "HEAD" ? "no" : "maybe";
}
