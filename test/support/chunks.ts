/** Cuts bytes or a string into pieces of the given sizes, over and over. Bytes reuse one buffer, as real sources may. */
export function* chunksOf(data, sizes) {
  const reused = new Uint8Array(Math.max(...sizes));
  for (let at = 0, i = 0; at < data.length; at += sizes[i++ % sizes.length]) {
    const piece = data.slice(at, at + sizes[i % sizes.length]);
    if (typeof piece === 'string') {
      yield piece;
    } else {
      reused.set(piece);
      yield reused.subarray(0, piece.length);
      reused.fill(0x21);
    }
  }
}

/** A target that keeps what is written to it. */
export function recorder() {
  const chunks = [];
  return { chunks, write: (chunk) => chunks.push(chunk), text: () => chunks.join('') };
}
