// Runs the engine, so that the page never freezes.

import init, { Engine } from "./engine.js";
import type { FromWorker, News, ToWorker } from "./protocol.js";

/** How often a search looks whether it may go on, and tells how far it is. */
const LOOK_MS = 150;

const post = (message: FromWorker): void => postMessage(message);

let permit = "";
let lookedAt = 0;
let toldAt = 0;

/**
 * A busy worker gets no messages, and shared memory needs headers that plain web space does not send.
 * So it reads a blob instead, which fails once the page has revoked it.
 */
function shouldStop(): boolean {
  if (performance.now() - lookedAt < LOOK_MS) {
    return false;
  }
  try {
    const request = new XMLHttpRequest();
    request.open("GET", permit, false);
    request.send();
    lookedAt = performance.now();
    return request.status !== 200;
  } catch {
    return true;
  }
}

function progress(kind: News["kind"], value: number): void {
  if (kind !== "done" || performance.now() - toldAt >= LOOK_MS) {
    toldAt = performance.now();
    post({ news: { kind, value } });
  }
}

Object.assign(globalThis, { minchainHost: { shouldStop, progress } });
const ready = init().then(() => new Engine());

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    const engine = await ready;
    [permit, lookedAt] = [data.permit, performance.now()];
    post({ reply: engine.ask(data.question) });
  } catch (error) {
    post({ failure: String(error) });
  }
});
