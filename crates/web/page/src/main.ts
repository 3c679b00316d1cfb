// The address holds the request. The form only changes the address, so back and forward just work.

import { Client } from "./client.js";
import { byId, html, present } from "./dom.js";
import { read } from "./fields.js";
import { showForm, showRefusal } from "./form.js";
import { fromHash, toHash } from "./link.js";
import type { Catalogue, News } from "./protocol.js";
import { results } from "./results.js";
import { COMMANDS, counted, sentence } from "./words.js";

const client = new Client();
/** Counts the requests, so that a late answer to an earlier one is dropped. */
let latest = 0;

function setBusy(isBusy: boolean): void {
  if (!isBusy && document.activeElement === byId("stop")) {
    byId("run").focus();
  }
  byId("stop").hidden = byId("meter").hidden = !isBusy;
  byId("meter").removeAttribute("value");
  byId("status").textContent = isBusy ? "Searching…" : "";
  byId("result").setAttribute("aria-busy", String(isBusy));
}

function progressOf(turn: number): (news: News) => void {
  const lines = { best: "Searching…", rulingOut: "" };
  return ({ kind, value }) => {
    if (turn !== latest) {
      return;
    }
    if (kind === "done") {
      byId("meter").setAttribute("value", String(value));
    } else {
      const steps = counted(value, "step");
      lines[kind] = kind === "best" ? `Best so far: ${steps}.` : `Is there a chain of ${steps}?`;
      byId("status").textContent = `${lines.best} ${lines.rulingOut}`;
    }
  };
}

async function run(catalogue: Catalogue): Promise<void> {
  const [request, turn] = [fromHash(location.hash), ++latest];
  const focused = document.activeElement?.id ?? "";
  const refocus = (): void => document.getElementById(focused)?.focus();
  client.stop();
  showForm(request, catalogue);
  refocus();
  const input = request.command === "verify" ? "chain" : "target";
  const text = request.fields[input];
  document.title = `${text?.slice(0, 40) ?? COMMANDS[request.command].title} · minchain`;
  byId("result").replaceChildren();
  setBusy(text !== undefined);
  if (text === undefined) {
    byId(`field-${input}`).focus();
    return;
  }
  const { answer, refusal } = await client.ask(request.command, request.fields, progressOf(turn));
  const shown = answer && turn === latest ? await results(client, request, answer) : [];
  if (turn === latest) {
    byId("result").replaceChildren(...present(shown));
    setBusy(false);
    if (refusal) {
      showRefusal(request, refusal);
    } else {
      byId("status").textContent = "Done.";
      document.querySelector("#result h2 + p")?.scrollIntoView({ block: "nearest" });
    }
    if (document.activeElement === document.body) {
      refocus();
    }
  }
}

const { answer: catalogue, refusal } = await client.ask("catalogue");
if (refusal) {
  byId("status").textContent = `${sentence(refusal.message)} The page must come from a web server.`;
} else {
  const presets = catalogue.presets.map(([value, label]) => html("option", { value, label }));
  byId("presets").append(...presets);
  byId("run").removeAttribute("disabled");
  byId("stop").addEventListener("click", () => client.stop());
  byId("request").addEventListener("submit", (event) => {
    event.preventDefault();
    const hash = toHash({ ...fromHash(location.hash), fields: read(byId("request")) });
    if (hash !== location.hash) {
      history.pushState(null, "", hash);
    }
    run(catalogue);
  });
  addEventListener("hashchange", () => run(catalogue));
  await run(catalogue);
}
