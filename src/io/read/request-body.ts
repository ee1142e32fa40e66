// The rest of a request's body stands between a server and the next request on the connection. So when the reading stops
// early, the rest is dropped in the background, within bounds, and the handler is free to answer at once.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { Socket } from 'node:net';
import { unlessAborted } from '../steps.js';

const DRAIN_BYTES = 16 * 2 ** 20;
const DRAIN_MS = 5000;
/**
 * A body that declares up to this length is drained whole. A longer one then has more left than the network's buffers
 * hold, so its client is still sending when the connection closes, and has not put the next request on it.
 */
const DECLARED_BYTES = 64 * 2 ** 20;
/** Closing on unread bytes resets the connection, which could overtake the answer. */
const LINGER_MS = 1000;

type Pull = () => PromiseLike<{ done?: boolean; value?: unknown }>;

/** Whether the body ended within the bounds. */
async function endsWithin(pull: Pull, maxBytes: number): Promise<boolean> {
  const deadline = AbortSignal.timeout(DRAIN_MS);
  for (let left = maxBytes; left >= 0; ) {
    const { done, value } = await unlessAborted(pull(), deadline);
    if (done) return true;
    left -= (value as Uint8Array).length || 1;
  }
  return false;
}

/** Takes chunks until the body ends. Past a bound it calls `giveUp`. The caller has gone on, so nothing is thrown. */
export function drain(pull: Pull, contentLength: string | null | undefined, giveUp: () => void): void {
  endsWithin(pull, Number(contentLength ?? Infinity) <= DECLARED_BYTES ? DECLARED_BYTES : DRAIN_BYTES)
    .then((hasEnded) => hasEnded || giveUp(), giveUp)
    .catch(() => {});
}

type NodeRequest = IncomingMessage | Http2ServerRequest;

/** A request that a Node server got. A client's response has no method. */
export const isNodeRequest = (source: object): source is NodeRequest =>
  'httpVersionMajor' in source && typeof (source as NodeRequest).method === 'string';

const afterLingering = (action: () => unknown): unknown => setTimeout(action, LINGER_MS).unref?.();

/** Asks the client to stop sending, once the answer has gone out (RFC 9113, section 8.1). */
function closeStream({ stream }: Http2ServerRequest): void {
  const close = (): unknown => afterLingering(() => stream.close());
  if (stream.writableFinished) close();
  else stream.once('finish', close);
}

/** Node has no public way from a request to its response. A mock may have no socket. */
const pendingResponseOf = (request: IncomingMessage): ServerResponse | null | undefined =>
  (request.socket as { _httpMessage?: ServerResponse | null } | null)?._httpMessage;

/** Closes the connection, once the answer has gone out (RFC 9112, section 9.6). */
function closeConnection(request: IncomingMessage): void {
  const close = (): void => {
    request.socket?.end?.();
    afterLingering(() => request.destroy?.());
  };
  const response = pendingResponseOf(request);
  if (response) response.once('close', close);
  else close();
}

/** Has the answer say `Connection: close`. Without that warning, the reset is an uncaught error in Node 20's client. */
function announceClose(request: IncomingMessage): void {
  const response = pendingResponseOf(request);
  if (!response || response.headersSent) return;
  response.shouldKeepAlive = false;
  // Node would close at once after such an answer, without lingering.
  request.socket.destroySoon = () => void request.socket.end();
}

/** A socket that stays writable after its input has ended. That input is a request, which is still to be answered. */
export const isHalfOpenSocket = (source: object): source is Socket =>
  'setNoDelay' in source && (source as Socket).allowHalfOpen && (source as Socket).writable;

export const drainSocket = (socket: Socket, pull: Pull): void =>
  drain(pull, undefined, () => afterLingering(() => socket.destroy()));

export function drainNodeRequest(request: NodeRequest, pull: Pull): void {
  const length = request.headers?.['content-length'];
  if (request.httpVersionMajor === 2) {
    drain(pull, length, () => closeStream(request as Http2ServerRequest));
  } else {
    if (Number(length) > DECLARED_BYTES) announceClose(request as IncomingMessage);
    drain(pull, length, () => closeConnection(request as IncomingMessage));
  }
}
