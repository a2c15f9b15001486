// Between axios's forms of a body and plain bytes.

import type { ResponseType } from "axios";
import type { Message } from "./envelope.js";

/** The `form-data` package's stream, which axios makes of a plain object in Node. */
interface NodeForm {
  getHeaders(): Record<string, string>;
  on(event: string, listener: (value: BlobPart) => void): unknown;
  resume(): unknown;
}

export function isNodeForm(data: unknown): data is NodeForm {
  return typeof (data as Partial<NodeForm> | null | undefined)?.getHeaders === "function";
}

/** Reads a form, which can be done only once. */
export async function drain(form: NodeForm): Promise<Message> {
  const parts: BlobPart[] = [];
  await new Promise((resolve, reject) => {
    form.on("data", (part) => parts.push(part));
    form.on("error", reject);
    form.on("end", resolve);
    form.resume();
  });
  const body = new Uint8Array(await new Blob(parts).arrayBuffer());
  return { body, contentType: form.getHeaders()["content-type"] };
}

/** The bytes and type that axios would have sent. */
export async function bodyOf(data: unknown, declaredType: string | undefined): Promise<Message> {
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
    throw new TypeError("an enveloped body must be JSON, text, bytes, a Blob or a form");
  }
  const encoded = new Response(data as BodyInit);
  const contentType = (selfTyped && encoded.headers.get("Content-Type")) || declaredType;
  return { body: new Uint8Array(await encoded.arrayBuffer()), contentType };
}

/** The body as an adapter hands it over. axios parses JSON afterwards. */
export function dataOf({ body, contentType }: Message, responseType?: ResponseType): unknown {
  if (responseType === "arraybuffer") return body.buffer;
  if (responseType === "blob") return new Blob([body], { type: contentType ?? "" });
  return new TextDecoder().decode(body);
}
