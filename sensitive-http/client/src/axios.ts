// Envelopes for axios.

import axios, {
  type AxiosAdapter,
  AxiosError,
  AxiosHeaders,
  type AxiosInstance,
  type AxiosResponse,
  type InternalAxiosRequestConfig as Config,
} from "axios";
import { type ClientKey, type Encrypt, type Message, seal } from "./envelope.js";

export interface EnvelopeOptions {
  /** The key, or a function that gives the current one. */
  key: ClientKey | (() => ClientKey | Promise<ClientKey>);
  /** What to encrypt for a URL, or `false` for a route the server leaves alone. The default is everything. */
  route?: (url: URL) => Encrypt | false;
}

/**
 * Adds an interceptor that seals each request and opens its response, and returns its id for `eject`.
 *
 * A refusal rejects with code `ERR_ENVELOPE_REFUSED` and the server's unauthenticated problem as `response.data`.
 * A response that fails its checks rejects with `ERR_ENVELOPE_INVALID` and no `response`.
 */
export function useEnvelopes(instance: AxiosInstance, options: EnvelopeOptions): number {
  const ours = new WeakSet<object>();
  // The work is done round the adapter, so other interceptors and transforms see plain data in whatever order they
  // were added, and a retried config gets a new envelope.
  return instance.interceptors.request.use((config) => {
    const inner = config.adapter;
    if (typeof inner !== "function" || !ours.has(inner)) {
      const adapter: AxiosAdapter = (final) => exchange(axios.getAdapter(inner), final, options);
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
  const sealed = await seal(key, { method, url, ...(await bodyOf(config)) }, encrypt);
  const headers = new AxiosHeaders(config.headers);
  headers.delete("Content-Length");
  headers.set(
    { "Sensitive-Envelope": sealed.envelope, "Content-Type": sealed.contentType ?? false },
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
  const received = {
    body: new Uint8Array(wire.data ?? 0),
    contentType: text(wireHeaders, "Content-Type"),
  };
  const present = (message: Message): AxiosResponse => {
    const plainHeaders = new AxiosHeaders(wireHeaders);
    if (message.body !== received.body) {
      plainHeaders.delete(["Content-Type", "Content-Encoding"]);
      // In lower case, as adapters give them.
      plainHeaders.set("content-length", String(message.body.length));
      if (message.contentType) plainHeaders.set("content-type", message.contentType);
    }
    return { ...wire, config, headers: plainHeaders, data: dataOf(message, config) };
  };
  const failure = (message: string, code: string, response?: AxiosResponse) =>
    new AxiosError(message, code, config, wire.request, response);

  const receipt = text(wireHeaders, "Sensitive-Receipt");
  if (receipt === undefined && received.contentType !== "application/jose") {
    throw wire.status >= 400
      ? failure(
          `the request was refused with status ${wire.status}`,
          "ERR_ENVELOPE_REFUSED",
          present(received),
        )
      : failure(
          "the response is plain and has no Sensitive-Receipt; across origins, expose that header",
          "ERR_ENVELOPE_INVALID",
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

function text(headers: AxiosHeaders, name: string): string | undefined {
  const value = headers.get(name);
  return typeof value === "string" ? value : undefined;
}

/** The bytes and type that axios would have sent. */
async function bodyOf({ data, headers }: Config): Promise<Message> {
  if (data === undefined || data === null)
    return { body: new Uint8Array(), contentType: undefined };
  const selfTyped = data instanceof FormData || data instanceof Blob;
  // `Response` would turn anything else into the text "[object Object]".
  if (!(
    selfTyped ||
    typeof data === "string" ||
    data instanceof ArrayBuffer ||
    ArrayBuffer.isView(data)
  )) {
    throw new TypeError(
      "an enveloped body must be JSON, text, bytes, a Blob or a standard FormData",
    );
  }
  const encoded = new Response(data as BodyInit);
  const contentType =
    (selfTyped && encoded.headers.get("Content-Type")) || text(headers, "Content-Type");
  return { body: new Uint8Array(await encoded.arrayBuffer()), contentType };
}

/** The body as an adapter hands it over. axios parses JSON afterwards. */
function dataOf({ body, contentType }: Message, { responseType }: Config): unknown {
  if (responseType === "arraybuffer") return body.buffer;
  if (responseType === "blob") return new Blob([body], { type: contentType ?? "" });
  return new TextDecoder().decode(body);
}
