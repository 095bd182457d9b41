export { decrypt, encrypt, type DecryptOptions } from "./encryption.ts";
export { loadKeystore, type Keystore, type KeystoreOptions } from "./keystore.ts";
export { sign, type SignOptions } from "./sign.ts";
export { verify, type Verification, type VerifyOptions } from "./verify.ts";
