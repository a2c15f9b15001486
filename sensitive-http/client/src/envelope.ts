// The wire protocol of docs/reference/http-protocol.md, for any HTTP client.

import {
  base64url,
  CompactEncrypt,
  compactDecrypt,
  type CompactJWEHeaderParameters,
  importJWK,
  type JSONWebKeySet,
  type JWK,
} from "jose";

export type Bytes = Uint8Array<ArrayBuffer>;
export type PublicAlgorithm = "RSA-OAEP-256" | "ECDH-ES";

/** A shared key of 32 bytes, or one of the server's public keys. */
export type ClientKey =
  { kid: string; secret: Uint8Array } | { kid: string; alg: PublicAlgorithm; publicKey: CryptoKey };

/** The parts of a request to encrypt. The server decides about the response. */
export interface Encrypt {
  body: boolean;
  query: boolean;
}

export interface Message {
  body: Bytes;
  contentType: string | undefined;
}

export interface PlainRequest extends Message {
  method: string;
  url: URL;
}

export interface SealedRequest extends PlainRequest {
  envelope: string;
  /**
   * Present when `envelope` names a long target by its digest, which a server of the first release refuses as
   * `invalid_envelope`. This makes one to send next. It has the same id, so at most one of the two is served.
   */
  envelopeWithTarget?: () => Promise<string>;
  /** Checks that a response answers this request, and decrypts it. Throws if it does not. */
  open(response: Message & { status: number; receipt: string | undefined }): Promise<Message>;
}

interface Receipt {
  jti: string;
  status: number;
  digest?: string;
  etag?: string;
  streamed?: true;
}

/** A longer target goes as a digest, which keeps the envelope under the 8 KB that proxies allow a header. */
const LONGEST_TARGET = 2048;
const ENCRYPTION_OPS = ["encrypt", "decrypt", "wrapKey", "unwrapKey", "deriveKey", "deriveBits"];

const encode = (text: string) => new TextEncoder().encode(text);
const random = (length: number) => crypto.getRandomValues(new Uint8Array(length));
const sha256 = async (bytes: Bytes) =>
  base64url.encode(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));

function isForEncryption({ use = "enc", key_ops: ops = [] }: JWK): boolean {
  return use === "enc" && (ops.length === 0 || ops.some((op) => ENCRYPTION_OPS.includes(op)));
}

/** The first usable key of the server's JWKS, or the first for `alg`. */
export async function publicKeyFrom(
  jwks: JSONWebKeySet,
  alg?: PublicAlgorithm,
): Promise<ClientKey> {
  for (const jwk of jwks.keys) {
    if (
      jwk.kid &&
      isForEncryption(jwk) &&
      (jwk.alg === "RSA-OAEP-256" || jwk.alg === "ECDH-ES") &&
      jwk.alg === (alg ?? jwk.alg)
    ) {
      return {
        kid: jwk.kid,
        alg: jwk.alg as PublicAlgorithm,
        publicKey: (await importJWK(jwk)) as CryptoKey,
      };
    }
  }
  throw new Error(`the JWKS has no ${alg ?? "RSA-OAEP-256 or ECDH-ES"} encryption key with a kid`);
}

export async function seal(
  key: ClientKey,
  request: PlainRequest,
  encrypt: Encrypt,
): Promise<SealedRequest> {
  const shared = "secret" in key;
  const contentKey = shared ? key.secret : random(32);
  const direct = (typ: string, plaintext: Bytes) =>
    new CompactEncrypt(plaintext)
      .setProtectedHeader({ alg: "dir", enc: "A256GCM", typ })
      .encrypt(contentKey);

  let { body, contentType } = request;
  const url = new URL(request.url);
  const encrypted = [];
  if (encrypt.query && url.search) {
    url.search = `jwe=${await direct("sensitive-query", encode(url.search.slice(1)))}`;
    encrypted.push("query");
  }
  if (encrypt.body && body.length > 0) {
    body = encode(await direct("sensitive-body", body));
    contentType = "application/jose";
    encrypted.push("body");
  }

  const jti = base64url.encode(random(16));
  const claims = {
    iat: Math.floor(Date.now() / 1000),
    jti,
    method: request.method,
    digest: await sha256(body),
    cty: request.contentType,
    encrypted,
    key: shared ? undefined : base64url.encode(contentKey),
  };
  const envelopeFor = (place: { target: string } | { target_digest: string }) =>
    new CompactEncrypt(encode(JSON.stringify({ ...claims, ...place })))
      .setProtectedHeader({
        alg: shared ? "dir" : key.alg,
        enc: "A256GCM",
        typ: "sensitive-envelope",
        kid: key.kid,
      })
      .encrypt(shared ? key.secret : key.publicKey);
  const target = url.pathname + url.search;
  const isLong = target.length > LONGEST_TARGET;

  return {
    method: request.method,
    url,
    body,
    contentType,
    envelope: await envelopeFor(
      isLong ? { target_digest: await sha256(encode(target)) } : { target },
    ),
    envelopeWithTarget: isLong ? () => envelopeFor({ target }) : undefined,
    open: (got) => open(contentKey, jti, got),
  };
}

async function open(
  key: Uint8Array,
  jti: string,
  response: Parameters<SealedRequest["open"]>[0],
): Promise<Message> {
  const decrypt = async (typ: string, jwe: string | Bytes) => {
    const opened = await compactDecrypt(jwe, key, {
      keyManagementAlgorithms: ["dir"],
      contentEncryptionAlgorithms: ["A256GCM"],
    });
    demand(opened.protectedHeader.typ === typ, `a JWE is not a ${typ}`);
    return opened;
  };

  const { body, status } = response;
  const answersUs = (claims: { jti?: unknown; status?: unknown }, sentAs: number) => {
    demand(claims.jti === jti, "the response is for another request");
    demand(claims.status === sentAs, "the status was altered");
  };
  const openBody = async (check: (header: CompactJWEHeaderParameters) => void) => {
    const { protectedHeader, plaintext } = await decrypt("sensitive-response", body);
    check(protectedHeader);
    return { body: new Uint8Array(plaintext), contentType: protectedHeader.cty };
  };

  if (response.receipt === undefined) {
    return openBody((header) =>
      answersUs({ jti: header["jti"], status: header["status"] }, status),
    );
  }
  const { plaintext } = await decrypt("sensitive-receipt", response.receipt);
  const receipt: Receipt = JSON.parse(new TextDecoder().decode(plaintext));

  if (receipt.etag !== undefined && status === 200) {
    // A browser turns a 304 into a 200 with the body it had stored, which names an earlier request.
    answersUs(receipt, 304);
    return openBody((header) =>
      demand(header["etag"] === receipt.etag, "the stored body is not the current one"),
    );
  }
  answersUs(receipt, status);
  const intact =
    receipt.etag !== undefined ? body.length === 0 : receipt.digest === (await sha256(body));
  demand(intact || receipt.streamed === true, "the body was altered");
  return { body, contentType: response.contentType };
}

function demand(condition: boolean, otherwise: string): asserts condition {
  if (!condition) throw new Error(otherwise);
}
