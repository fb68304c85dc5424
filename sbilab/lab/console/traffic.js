// The journal, live: as a list or as a sequence diagram.

import { choice, count, empty, h, search, short, show } from "./dom.js";
import { entryDetails, remark, result, subject, verb, worst } from "./entry.js";
import { act, download, get, lab, latest } from "./lab.js";
import { details, list } from "./list.js";
import { laneHeads, layOut, sequenceRow } from "./sequence.js";

const WINDOW = 300;
const PAUSE = 300;
const SHOWN = {
  "": ["All traffic", {}],
  quiet: ["All but heartbeats", { heartbeats: false }],
  findings: ["With findings", { level: "note" }],
  errors: ["Errors", { level: "error" }],
  requests: ["Requests", { kind: "request" }],
  notifications: ["Notifications", { kind: "notification" }],
  timers: ["Timers", { kind: "timer" }],
  injected: ["Injected", { injected: true }],
};

export function traffic(page, state, remember) {
  let entries = null;
  let size = WINDOW;
  let paused = false;
  let following = null;
  let epoch = lab.summary.journal.epoch;

  const rows = list("Traffic", (entry) => entry.id, choose);
  const [head, older, nothing, chips] = [h("div.sticky"), h("div"), h("div"), h("span.chips")];
  const scroller = h("div.scroller", head, older, rows.element, nothing);
  const pane = h("aside", { "aria-label": "Details", tabindex: 0 });
  const forms = [["", "List"], ["sequence", "Sequence"]].map(([form, text]) =>
    h("button", { value: form, onclick: () => (remember({ form }), draw(true)) }, text),
  );
  const pause = h("button.live", { "aria-pressed": "false", title: "Pause or resume", onclick: togglePause }, "Live");
  const apis = lab.summary.apis.map((api) => [api.root, api.title]);
  page.append(
    h(
      "div.toolbar",
      h("span.joined", { role: "group", "aria-label": "Form" }, forms),
      search("Search URIs, headers and bodies", state.text, (text) => refilter({ text })),
      choice("Show", Object.entries(SHOWN).map(([key, [text]]) => [key, text]), state.show, (show) => refilter({ show })),
      choice("API", [["", "All APIs"], ...apis], state.api, (api) => refilter({ api })),
      chips,
      h("span.grow"),
      lab.summary.workers > 1 && h("span.tag.warning", `Partial: ${lab.summary.workers} workers keep a journal each`),
      pause,
      h("button", { onclick: () => download("/journal.har", filters(), "sbilab.har") }, "Export HAR"),
      h("button", { onclick: () => act("DELETE", "/journal"), title: "Forget the traffic and the verdicts" }, "Clear"),
    ),
    h("div.split", scroller, pane),
  );

  function filters() {
    const { text, api, client, subscription } = state;
    return { text, api, client, subscription, ...SHOWN[state.show]?.[1] };
  }

  function refilter(changes) {
    remember(changes);
    follow();
  }

  function togglePause() {
    paused = !paused;
    pause.ariaPressed = paused;
    pause.textContent = paused ? "Paused" : "Live";
    if (paused) following.abort();
    else follow();
  }

  async function follow({ toEnd = true } = {}) {
    following?.abort();
    const { signal } = (following = new AbortController());
    for (let first = true; !signal.aborted; ) {
      try {
        const since = first ? {} : { after: entries.at(-1)?.id, wait: 25 };
        const fresh = await get("/journal", { ...filters(), last: size, ...since }, signal);
        entries = first ? fresh : [...entries, ...fresh].slice(-size);
        draw(first && toEnd);
        first = false;
        if (paused) return;
      } catch (error) {
        if (!signal.aborted) console.warn(error);
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
      while (document.hidden && !signal.aborted) await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }

  function draw(toEnd) {
    const asSequence = state.form === "sequence";
    for (const button of forms) button.ariaPressed = Boolean(button.value) === asSequence;
    show(chips, [state.client, state.subscription], () => h("span", chip("client"), chip("subscription")));
    if (!entries) return;
    const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
    scroller.className = `scroller ${asSequence ? "sequence" : "traffic"}`;
    if (asSequence) {
      const layout = layOut(entries);
      scroller.style.setProperty("--lanes", layout.lanes.length);
      show(head, entries.length && layout.lanes, laneHeads);
      rows.fill(layout.rows, sequenceRow);
    } else {
      show(head, entries.length && "list", listHead);
      rows.fill(entries, listRow);
    }
    show(older, entries.length >= size && size, olderButton);
    const filtered = Object.values(filters()).some((value) => value !== undefined && value !== "");
    show(nothing, !entries.length && { filtered }, emptyState);
    const chosen = rows.mark(state.entry ?? "");
    if (toEnd && chosen) chosen.scrollIntoView({ block: "center" });
    else if (toEnd || (atEnd && !chosen)) scroller.scrollTop = scroller.scrollHeight;
  }

  function chip(name) {
    const onclick = () => refilter({ [name]: "" });
    return state[name] && h("button.chip", { onclick, title: "Remove this filter" }, `${name}: ${short(state[name])} ×`);
  }

  function olderButton() {
    const onclick = () => ((size *= 3), follow({ toEnd: false }));
    return h("p.older", `These are the last ${count(size, "message")}. `, h("button", { onclick }, "Show more"));
  }

  const open = latest(
    async () => state.entry && get(`/journal/${Number(state.entry)}`).catch((error) => ({ error })),
    (entry) => {
      // Another worker has an entry of its own under the same id.
      const row = entries?.find(({ id }) => id === entry?.id);
      const missing = entry?.error || (row && (row.time !== entry.time || row.uri !== entry.uri));
      const gone = () => details("No details", escape, h("p.muted", "The journal that answered does not hold this entry."));
      show(pane, entry, missing ? gone : () => entryDetails(entry, escape));
      pane.scrollTop = 0;
      const offending = pane.querySelector(".offending");
      if (offending?.getBoundingClientRect().bottom > innerHeight - 40) offending.scrollIntoView({ block: "center" });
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

  function update() {
    if (epoch === lab.summary.journal.epoch || lab.summary.workers > 1) return;
    epoch = lab.summary.journal.epoch;
    choose("");
    follow();
  }

  draw();
  follow();
  open();
  return { update, escape, stop: () => following.abort() };
}

const listHead = () =>
  h("div.row.head", ["Time (UTC)", "Client", "", "Lab", "Message", "Result"].map((text) => h("span", text)), h("span.number", "ms"));

function listRow(entry) {
  const isRequest = entry.kind === "request";
  const destination = subject(entry) !== entry.uri && h("span.muted", ` ${entry.uri}`);
  return h(
    `div.row.${entry.injected ? "injected" : (worst(entry)?.level ?? "")}`,
    h("time.mono.muted", entry.time.slice(11, 19)),
    h("span", { title: entry.client }, short(entry.client)),
    entry.kind === "timer" ? h("span") : h(`span.way.${entry.kind}`, { "aria-label": isRequest ? "to" : "from" }, isRequest ? "→" : "←"),
    h("span", { title: entry.function }, entry.mock ? h("span.tag.warning", "mock") : entry.function),
    h("span", h("span.mono", { title: entry.uri }, h(`b.${entry.kind}`, verb(entry)), " ", short(subject(entry)), destination), remark(entry)),
    h("span", result(entry)),
    h("span.number.mono.muted", entry.milliseconds?.toFixed(1)),
  );
}

function emptyState({ filtered }) {
  if (filtered) return empty("No traffic fits this filter", h("p", "What fits will appear here as it comes."));
  return empty(
    "No traffic yet",
    h("p", "Requests and notifications appear here as they happen. Point an NF or an application at ", h("code", location.origin), ", or try:"),
    h("pre", `curl '${location.origin}/nnrf-disc/v1/nf-instances?target-nf-type=NWDAF&requester-nf-type=AMF'`),
    h("p", "Each ", h("a", { href: "#apis" }, "Swagger UI"), " has example requests that work as they are."),
  );
}
