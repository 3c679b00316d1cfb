// The page's side of the worker: one question at a time, in order.

import type { Answers, Fields, FromWorker, News, Reply, ToWorker } from "./protocol.js";

/** A worker that has not stopped after this long is replaced. */
const PATIENCE_MS = 3000;

export class Client {
  #worker = Client.#start();
  #queue: Promise<unknown> = Promise.resolve();
  #stops = new Set<() => void>();

  static #start(): Worker {
    return new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  }

  ask<Call extends keyof Answers>(
    call: Call,
    fields: Fields = {},
    onNews: (news: News) => void = () => {},
  ): Promise<Reply<Answers[Call]>> {
    const permit = URL.createObjectURL(new Blob(["go"]));
    let giveUp = (): void => {};
    const stop = (): void => {
      URL.revokeObjectURL(permit);
      setTimeout(() => giveUp(), PATIENCE_MS);
    };
    const send = (resolve: (reply: Reply<Answers[Call]>) => void): void => {
      const finish = (reply: Reply<Answers[Call]>): void => {
        giveUp = () => {};
        this.#stops.delete(stop);
        URL.revokeObjectURL(permit);
        resolve(reply);
      };
      const fail = (message: string, is_too_large: boolean): void => {
        this.#worker.terminate();
        this.#worker = Client.#start();
        finish({ refusal: { field: "target", message, line: null, is_too_large } });
      };
      giveUp = () => fail("the search was stopped before it had a chain", false);
      this.#worker.onerror = () => fail("the engine could not be loaded", false);
      this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("news" in data) {
          onNews(data.news);
        } else if ("reply" in data) {
          finish(JSON.parse(data.reply));
        } else {
          fail(`the engine failed, perhaps for lack of memory (${data.failure})`, true);
        }
      };
      const message: ToWorker = { question: JSON.stringify({ call, fields }), permit };
      this.#worker.postMessage(message);
    };
    this.#stops.add(stop);
    const reply = this.#queue.then(() => new Promise(send));
    this.#queue = reply;
    return reply;
  }

  /** Has every open question answered with the best that is known. */
  stop(): void {
    for (const stop of this.#stops) {
      stop();
    }
  }
}
