// The newest Hermes that npm has as a program is 0.12. This adds what later React Native releases have beyond it, as far
// as the table needs. `TextDecoder` and `Symbol.asyncIterator` came much later, and stay missing.
import 'core-js/modules/es.aggregate-error.js';
import 'core-js/modules/es.array.at.js';
import 'core-js/modules/web.atob.js';
import 'core-js/modules/web.btoa.js';
// React Native's own URL is only a part of the standard, so an app that uses pyjson/schema needs this too.
import 'core-js/modules/web.url.js';

function encode(text) {
  const binary = unescape(encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd')));
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
}

function encodeInto(text, target) {
  const bytes = encode(text);
  target.set(bytes);
  return { read: text.length, written: bytes.length };
}

globalThis.TextEncoder = function TextEncoder() {
  Object.assign(this, { encode, encodeInto });
};
