// Opens an `enc1_` field token with WebCrypto alone.

export interface TokenOptions<T> {
  /** The field keys, 32 bytes each. The token says which one it needs. */
  keys: Uint8Array[];
  /** The field's label: its serialized name, unless `#[encrypt(label = ...)]` gives another. */
  label: string;
  /** What the server's context was bound to, if anything. */
  binding?: string | Uint8Array;
  /** Reads the value's JSON. The default, `JSON.parse`, rounds integers above 2^53; pass `BigInt` for those. */
  parse?: (json: string) => T;
}

const KEY_ID = 4;
const NONCE = 12;
const TAG = 16;

const encode = (text: string) => new TextEncoder().encode(text);

async function derive(
  key: Uint8Array,
  info: string,
  length: number,
): Promise<Uint8Array<ArrayBuffer>> {
  if (key.length !== 32) throw new Error("a field key must be 32 bytes");
  const material = await crypto.subtle.importKey("raw", new Uint8Array(key), "HKDF", false, [
    "deriveBits",
  ]);
  const hkdf = {
    name: "HKDF",
    hash: "SHA-256",
    salt: new Uint8Array(),
    info: encode(`sensitive v1 ${info}`),
  };
  return new Uint8Array(await crypto.subtle.deriveBits(hkdf, material, length * 8));
}

function decode(token: string): Uint8Array<ArrayBuffer> {
  const digits = /^enc1_([\w-]+)$/.exec(token)?.[1]?.replaceAll("-", "+").replaceAll("_", "/");
  const binary = digits && digits.length % 4 !== 1 ? atob(digits) : "";
  // `atob` ignores the spare bits of the last digit, which would give one token several spellings.
  if (binary.length < KEY_ID + NONCE + TAG || btoa(binary).replaceAll("=", "") !== digits) {
    throw new Error("not an enc1_ token");
  }
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** The value inside `token`. Throws if no key fits, or if the token, label or binding is not the one it was made with. */
export async function openToken<T = unknown>(token: string, options: TokenOptions<T>): Promise<T> {
  const bytes = decode(token);
  const label = encode(options.label);
  const binding =
    typeof options.binding === "string" ? encode(options.binding) : (options.binding ?? []);

  let cause = "the token was made with none of these keys";
  for (const key of options.keys) {
    const id = await derive(key, "key id", KEY_ID);
    if (!id.every((byte, index) => byte === bytes[index])) continue;

    const cipher = await crypto.subtle.importKey(
      "raw",
      await derive(key, "encrypt", 32),
      "AES-GCM",
      false,
      ["decrypt"],
    );
    const additionalData = new Uint8Array([
      ...encode("enc1"),
      ...id,
      label.length >> 8,
      label.length,
      ...label,
      ...binding,
    ]);
    const iv = bytes.subarray(KEY_ID, KEY_ID + NONCE);
    const json = await crypto.subtle
      .decrypt({ name: "AES-GCM", iv, additionalData }, cipher, bytes.subarray(KEY_ID + NONCE))
      .catch(() => undefined);
    if (json) return (options.parse ?? JSON.parse)(new TextDecoder().decode(json));
    // Ids are short, so a later key may have this one too.
    cause = "the token was altered, or is for another label or binding";
  }
  throw new Error(cause);
}
