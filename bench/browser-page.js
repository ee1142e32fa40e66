// The half of bench/browser.js that runs in the page.
import * as lossless from 'lossless-json';
import { dumps, items, load, loads } from 'pyjson';
import { flatten, race } from './measure.js';

const JOBS = {
  response(text, bytes = new TextEncoder().encode(text)) {
    return { '`response.json()`': () => new Response(bytes).json(), load: () => load(new Response(bytes)) };
  },
  read: (text) => ({ 'JSON.parse': () => JSON.parse(text), loads: () => loads(text) }),
  write: (text, value = JSON.parse(text)) => ({
    'JSON.stringify': () => flatten(JSON.stringify(value)),
    dumps: () => flatten(dumps(value)),
  }),
  ids: (text) => ({
    pyjson: () => loads(text),
    'lossless-json': () => lossless.parse(text),
    'JSON.parse': () => JSON.parse(text),
  }),
};

export const measure = (job, text, rounds) => race(JOBS[job](text), { rounds, turnMs: 30 });

/** Reads the chosen file. Returns how long that took, and the longest time between two frames. */
export async function readFile() {
  const start = performance.now();
  let [lastFrame, longestGap, count] = [start, 0, 0];
  const onFrame = () => {
    const now = performance.now();
    longestGap = Math.max(longestGap, now - lastFrame);
    lastFrame = now;
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
  for await (const _ of items(document.querySelector('input').files[0], '$[*]')) count++;
  onFrame();
  return { ms: lastFrame - start, longestGap, count };
}
