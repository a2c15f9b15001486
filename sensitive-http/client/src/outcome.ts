// What a response that the server did not vouch for says about whether the handler ran.

import type { Message } from "./envelope.js";

/**
 * Refusals that follow from the request alone, so that every copy of it met the same one. Any other may be the answer
 * to a second copy, which a proxy sent after the first had run.
 */
const FINAL = ["envelope_required", "invalid_envelope", "encryption_required", "body_too_large"];

/** Whether the request that was answered is the one that was sent, or a redirect's successor. */
export type Redirected = "no" | "yes" | "maybe";

/** The `code` of a refusal in problem JSON. */
export function problemCode({ body, contentType }: Message): string | undefined {
  if (contentType?.split(";")[0]?.trim() !== "application/problem+json") return undefined;
  try {
    const { code } = JSON.parse(new TextDecoder().decode(body));
    return typeof code === "string" ? code : undefined;
  } catch {
    return undefined;
  }
}

export function handlerDidNotRun(response: Message, redirected: Redirected): boolean {
  const code = problemCode(response);
  // That is how the server answers the GET that follows a 303.
  if (redirected === "maybe" && code === "invalid_envelope") return false;
  return redirected !== "yes" && code !== undefined && FINAL.includes(code);
}
