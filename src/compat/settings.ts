import { type DecodeSettings, decodeSettings } from '../decode/options.js';

/** What `JSON.parse` accepts: RFC 8259, with no limits, and `-0` keeps its sign. */
export const AS_NATIVE: DecodeSettings = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ decodeSettings({ allowNan: false, maxDepth: Infinity, maxIntDigits: 0 }),
  { signedZero: true },
);
