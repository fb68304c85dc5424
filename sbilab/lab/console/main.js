// Chooses the view, keeps the header current, and tells the view when to look again.

import { clients } from "./clients.js";
import { facts, show } from "./dom.js";
import { faults } from "./faults.js";
import { nfs, subscriptions } from "./holdings.js";
import { act, countDown, get, lab, Refused, secondsUntil } from "./lab.js";
import { network } from "./network.js";
import { traffic } from "./traffic.js";

// A view fills the page and returns {update, escape, stop}, each of them optional.
const VIEWS = { traffic, clients, nfs, subscriptions, network, faults, apis };
const NO_ANSWER = "The lab does not answer. This page goes on trying.";
const byId = (id) => document.getElementById(id);

let view = null;

function apis(page) {
  page.append(byId("apis").content.cloneNode(true));
  byId("reset").onclick = () => byId("confirm-reset").showModal();
  const update = () => {
    const { version, specs, release, dialect, strict, tolerant, clock } = lab.summary;
    const rows = [
      ["Version", version],
      ["Documents", specs === "own" ? "sbilab's own" : `Official Release ${release}`],
      ["Dialect", dialect],
      ["Harmless breaches", strict ? "Refused" : "Served, and noted in the traffic"],
      ["Other breaches", tolerant ? "Served where the intent is plain, with an error" : "Refused; --tolerant serves most"],
      ["Clock", clock === "real" ? "Real; --clock manual lets you move it" : "Manual"],
    ];
    show(byId("about"), rows, facts);
  };
  return { update };
}

function route() {
  const [asked, query] = location.hash.slice(1).split("?");
  const name = Object.hasOwn(VIEWS, asked) ? asked : "traffic";
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.hash === `#${name}` ? "page" : null;
    if (tab.ariaCurrent) document.title = `${tab.firstChild.data.trim()} · sbilab`;
  }
  view?.stop?.();
  byId("view").replaceChildren();
  // What a view keeps in the address can be bookmarked, and survives a reload.
  const state = Object.fromEntries(new URLSearchParams(query));
  let address = location.hash;
  const remember = (changes) => {
    const kept = Object.entries(Object.assign(state, changes)).filter(([, value]) => value);
    // A late answer to a view that the user has left must not take them back.
    if (location.hash !== address) return;
    history.replaceState(null, "", `#${name}${kept.length ? "?" : ""}${new URLSearchParams(kept)}`);
    address = location.hash;
  };
  view = VIEWS[name](byId("view"), state, remember);
}

function drawHeader({ now, clock, nextTimer, counts }) {
  byId("now").textContent = `${now.slice(0, 10)} ${now.slice(11, 19)} UTC`;
  byId("clock-kind").textContent = `${clock} clock`;
  byId("advance").hidden = clock !== "manual";
  byId("next-timer").disabled = !nextTimer;
  for (const badge of document.querySelectorAll("[data-count]")) {
    const number = counts[badge.dataset.count];
    badge.textContent = number ? number.toLocaleString("en") : "";
  }
  document.querySelectorAll("time.due").forEach(countDown);
}

lab.refresh = async () => {
  try {
    lab.summary = await get("/summary");
    drawHeader(lab.summary);
    if (!view) route();
    await view.update?.();
    byId("offline").hidden = true;
  } catch (error) {
    byId("offline").textContent = error instanceof Refused ? error.message : NO_ANSWER;
    console.warn(error);
    byId("offline").hidden = false;
  }
};

addEventListener("hashchange", () => {
  if (!view) return;
  route();
  lab.refresh();
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") view?.escape?.();
  if (event.target.matches("input:not([type=checkbox], [type=range]), select")) return;
  const rows = document.querySelector("#view [role=listbox]");
  if (rows && /^Arrow(Up|Down)$/.test(event.key) && event.target.matches("body, nav a")) {
    event.preventDefault();
    rows.focus({ preventScroll: true });
    rows.dispatchEvent(new KeyboardEvent("keydown", { key: event.key }));
  }
  const tab = document.querySelectorAll("nav a")[/^[1-9]$/.test(event.key) ? event.key - 1 : -1];
  const target = event.key === "/" ? document.querySelector("input[type=search]") : tab;
  if (target) {
    event.preventDefault();
    target.focus();
    tab?.click();
  }
});

byId("advance").onclick = ({ target }) => {
  if (!target.matches("button")) return;
  // Times come in whole milliseconds, and a timer may lie a little later.
  const untilNext = () => Math.max(secondsUntil(lab.summary.nextTimer), 0.001);
  act("POST", "/clock/advance", { seconds: Number(target.dataset.seconds ?? untilNext()) });
};

byId("confirm-reset").onclick = ({ target, currentTarget }) => {
  if (target.value) currentTarget.close();
  if (target.value === "yes") act("POST", "/reset", undefined, "The lab is as new.");
};

for (;;) {
  if (!document.hidden || !view) await lab.refresh();
  await new Promise((resolve) => setTimeout(resolve, 1000));
}
