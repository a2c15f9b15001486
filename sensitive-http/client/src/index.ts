export { type EnvelopeOptions, useEnvelopes } from "./axios.js";
export { type ClientKey, type Encrypt, publicKeyFrom } from "./envelope.js";
export { openToken, type TokenOptions } from "./token.js";
