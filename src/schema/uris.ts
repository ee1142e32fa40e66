// URI references and JSON Pointers, as `$id` and `$ref` use them.

/** Makes a relative URI absolute. Nothing is read from there. */
export const NO_BASE = 'file:///';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** RFC 3986, section 5. A base such as a URN has no path, so a relative path is then kept as it is. */
export function resolveUri(reference: string, base = NO_BASE): [uri: string, fragment: string] {
  const [address, fragment = ''] = reference.split(/#(.*)/s);
  if (address === '') return [base, decoded(fragment)];
  try {
    return [new URL(address, /^[^/]+:\//.test(base) ? base : NO_BASE).href, decoded(fragment)];
  } catch {
    return [address, decoded(fragment)];
  }
}

/** The steps of a JSON Pointer (RFC 6901). */
export const pointerKeys = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'));
