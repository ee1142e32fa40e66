// The rest of a request's body stands between a server and the next request on the connection. So when the reading stops
// early, the rest is dropped in the background, within bounds, and the handler is free to answer at once.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { unlessAborted } from './steps.js';

const DRAIN_BYTES = 16 * 2 ** 20;
const DRAIN_MS = 5000;
/**
 * A body that declares up to this length is drained whole. A longer one then has more left than the network's buffers
 * hold, so its client is still sending when the connection closes, and has not put the next request on it.
 */
const DECLARED_BYTES = 64 * 2 ** 20;
/** Closing on unread bytes resets the connection, which could overtake the answer. */
const LINGER_MS = 1000;

/** Takes chunks until the body ends. Past a bound it calls `giveUp` instead. */
export async function drain(
  pull: () => PromiseLike<{ done?: boolean; value?: unknown }>,
  contentLength: string | null | undefined,
  giveUp: () => unknown,
): Promise<void> {
  const deadline = AbortSignal.timeout(DRAIN_MS);
  try {
    for (let left = Number(contentLength ?? Infinity) <= DECLARED_BYTES ? DECLARED_BYTES : DRAIN_BYTES; left >= 0; ) {
      const { done, value } = await unlessAborted(pull(), deadline);
      if (done) return;
      left -= (value as Uint8Array).length || 1;
    }
  } catch {}
  giveUp();
}

/** A request that a Node server got over HTTP/1. A client's response has no method, and HTTP/2 has a stream for each. */
export const isNodeRequest = (source: unknown): source is IncomingMessage =>
  (source as IncomingMessage).httpVersionMajor === 1 && typeof (source as IncomingMessage).method === 'string';

/** Closes the connection of a request, once its answer has gone out. */
export function hangUp(request: IncomingMessage): void {
  // Node has no public way from a request to its response. A mock has no real socket.
  const socket = request.socket as (Partial<Socket> & { _httpMessage?: ServerResponse | null }) | null | undefined;
  const close = (): void => {
    socket?.end?.();
    setTimeout(() => request.destroy?.(), LINGER_MS).unref?.();
  };
  if (socket?._httpMessage) socket._httpMessage.once('close', close);
  else close();
}
