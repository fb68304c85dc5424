// The exchanges of a capture, from `sbilab inspect --console`: as a list or as a sequence diagram.

import { choice, count, empty, h, search, short, show } from "./dom.js";
import { entryDetails, remark, result, tone, verb, worst } from "./entry.js";
import { get, latest } from "./lab.js";
import { list } from "./list.js";
import { belowApi, laneHeads } from "./sequence.js";

const WINDOW = 300;
const SHOWN = {
  "": ["All traffic", {}],
  quiet: ["All but heartbeats", { heartbeats: false }],
  findings: ["With findings", { level: "note" }],
  errors: ["Errors", { level: "error" }],
  unknown: ["Not judged in full", { verdict: "unknown" }],
  notifications: ["Notifications", { kind: "notification" }],
};

const addressed = () => Object.fromEntries(new URLSearchParams(location.hash.split("?")[1]));
const state = addressed();
let entries = null;
let size = WINDOW;

const rows = list("Exchanges", (entry) => entry.id, choose);
const [head, more, chips] = [h("div.sticky"), h("div"), h("span.chips")];
const scroller = h("div.scroller", head, rows.element, more);
const pane = h("aside", { "aria-label": "Details", tabindex: 0 });
const forms = [["", "List"], ["sequence", "Sequence"]].map(([form, text]) =>
  h("button", { value: form, onclick: () => (remember({ form }), draw()) }, text),
);

function remember(changes) {
  const kept = Object.entries(Object.assign(state, changes)).filter(([, value]) => value);
  history.replaceState(null, "", `#traffic?${new URLSearchParams(kept)}`);
}

async function asked(path, query) {
  const offline = document.getElementById("offline");
  try {
    const answer = await get(path, query);
    offline.hidden = true;
    return answer;
  } catch {
    offline.textContent = "There is no answer. Is sbilab inspect still running?";
    offline.hidden = false;
    return null;
  }
}

const load = latest(
  () => asked("/journal", { text: state.text, api: state.api, client: state.client, first: size, ...SHOWN[state.show]?.[1] }),
  (found) => ((entries = found ?? entries), draw()),
);

function refilter(changes) {
  remember(changes);
  size = WINDOW;
  load();
}

function draw() {
  const asSequence = state.form === "sequence";
  for (const button of forms) button.ariaPressed = Boolean(button.value) === asSequence;
  const unfilter = () => refilter({ client: "" });
  show(chips, state.client, (name) => h("button.chip", { onclick: unfilter, title: "Remove this filter" }, `${name} ×`));
  if (!entries) return;
  scroller.className = `scroller ${asSequence ? "sequence of-capture" : "captured"}`;
  if (asSequence) {
    const names = [...new Set(entries.flatMap(({ client, server }) => [client, server]))];
    scroller.style.setProperty("--lanes", names.length);
    show(head, entries.length && names.map((name) => ({ name })), laneHeads);
    rows.fill(entries.map((one) => ({ ...one, from: names.indexOf(one.client), to: names.indexOf(one.server) })), sequenceRow);
  } else {
    show(head, entries.length && "list", listHead);
    rows.fill(entries, listRow);
  }
  const onclick = () => ((size *= 3), load());
  const further = () => h("p.older", `These are the first ${count(size, "exchange")}. `, h("button", { onclick }, "Show more"));
  const end = entries.length ? entries.length >= size && size : "none";
  show(more, end, entries.length ? further : () => empty("No exchange fits this filter"));
  rows.mark(state.entry ?? "");
}

const listHead = () =>
  h("div.row.head", ["Frame", "Client", "", "Server", "Message", "Result"].map((text) => h("span", text)), h("span.number", "ms"));

const target = (entry) => short(entry.uri ?? "(path lost)");

function listRow(entry) {
  return h(
    `div.row.${worst(entry)?.level ?? ""}`,
    h("span.mono.muted", { title: entry.time }, entry.frames[0]),
    h("span", { title: entry.client }, entry.client),
    h(`span.way.${entry.kind}`, { "aria-label": "to" }, "→"),
    h("span", { title: entry.server }, entry.server),
    h("span", h("span.mono", { title: entry.uri }, h(`b.${entry.kind}`, verb(entry)), " ", target(entry)), remark(entry)),
    h("span", result(entry)),
    h("span.number.mono.muted", entry.milliseconds?.toFixed(1)),
  );
}

function sequenceRow(entry) {
  const { from, to } = entry;
  const [there, back] = from <= to ? ["right", "left"] : ["left", "right"];
  const label = [h("b", verb(entry)), " ", entry.uri ? short(belowApi(entry) || entry.uri) : target(entry)];
  return h(
    `div.exchange.${entry.kind}`,
    // An NF that calls itself gets half a lane.
    { "--from": Math.min(from, to), "--to": from === to ? to + 0.5 : Math.max(from, to) },
    h("time", { title: entry.time }, entry.frames[0]),
    h(`div.arrow.${there}`, h("span", { title: entry.uri }, label)),
    entry.status && h(`div.arrow.reply.${back}.${tone(entry)}`, h("span", entry.status)),
    ["warn", "fail"].includes(entry.verdict) && h("div.aside", remark(entry)),
  );
}

const open = latest(
  async () => state.entry && asked(`/journal/${Number(state.entry)}`),
  (entry) => {
    show(pane, entry, () => entryDetails(entry, escape));
    pane.scrollTop = 0;
  },
);

function choose(entry) {
  remember({ entry });
  rows.mark(entry);
  open();
}

function escape() {
  if (pane.contains(document.activeElement)) rows.element.focus({ preventScroll: true });
  choose("");
}

addEventListener("keydown", (event) => event.key === "Escape" && escape());
// The details link to the traffic of an NF.
addEventListener("hashchange", () => refilter({ client: addressed().client }));

const apis = ((await asked("/summary"))?.apis ?? []).map((api) => [api.root, api.title]);
document.getElementById("view").append(
  h(
    "div.toolbar",
    h("span.joined", { role: "group", "aria-label": "Form" }, forms),
    search("Search URIs, headers and bodies", state.text, (text) => refilter({ text })),
    choice("Show", Object.entries(SHOWN).map(([key, [text]]) => [key, text]), state.show, (show) => refilter({ show })),
    choice("API", [["", "All APIs"], ...apis], state.api, (api) => refilter({ api })),
    chips,
  ),
  h("div.split", scroller, pane),
);
load();
open();
