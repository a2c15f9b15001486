// A client of the example server, with a view of what it puts on the wire.

import axios, {
  type AxiosInstance,
  type AxiosResponse,
  type InternalAxiosRequestConfig as Config,
} from "axios";
import { type ClientKey, type EnvelopeOptions, useEnvelopes } from "../src/index.js";

/** Stands between the client and the network. */
export type Tap = (
  request: Config,
  send: (request: Config) => Promise<AxiosResponse>,
) => Promise<AxiosResponse>;

export interface SessionOptions extends Pick<EnvelopeOptions, "route"> {
  user?: string;
  tap?: Tap;
  adapter?: "fetch";
}

export function session(
  baseURL: string,
  key: ClientKey,
  options: SessionOptions = {},
): AxiosInstance {
  const { user = "acme-user", tap, adapter, route } = options;
  const send = axios.getAdapter(adapter ?? axios.defaults.adapter);
  const instance = axios.create({
    baseURL,
    headers: { Authorization: `Bearer ${user}` },
    proxy: false,
    timeout: 20_000,
    ...(tap ? { adapter: (request) => tap(request, send) } : adapter && { adapter }),
  });
  useEnvelopes(instance, { key, route });
  return instance;
}
