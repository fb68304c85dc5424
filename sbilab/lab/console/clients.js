// The verdict on each client.

import { count, empty, h, link, show } from "./dom.js";
import { findingCard } from "./entry.js";
import { download } from "./lab.js";
import { details, list } from "./list.js";
import { paging } from "./paging.js";

const VERDICTS = { pass: ["good", "Pass"], warn: ["warning", "Warnings"], fail: ["error", "Fail"] };
const COLUMNS = ["Messages", "Breaches", "Warnings"];

const badge = ({ verdict }) => h(`span.tag.${VERDICTS[verdict][0]}`, VERDICTS[verdict][1]);
const figure = (number) => h(number ? "span.number" : "span.number.muted", number.toLocaleString("en"));

export function clients(page, state, remember) {
  let verdicts = [];
  const rows = list("Clients", ({ client }) => client, choose);
  const [head, nothing] = [h("div.sticky"), h("div")];
  const pane = h("aside", { "aria-label": "Details", tabindex: 0 });
  const pages = paging("/verdicts", () => ({}), (found) => {
    verdicts = found;
    show(head, found.length && COLUMNS, headRow);
    rows.fill(found, row);
    show(nothing, !found.length && "none", emptyState);
    choose(state.chosen ?? found[0]?.client);
  });
  const exportAll = () => download("/verdicts.xml", {}, "sbilab-verdicts.xml");
  page.append(
    h(
      "div.toolbar",
      h("span.muted", "How well each client has kept to the standard since the traffic was last cleared."),
      h("span.grow"),
      pages.element,
      h("button", { onclick: exportAll }, "Export JUnit"),
    ),
    h("div.split", h("div.scroller.clients", head, rows.element, nothing), pane),
  );

  function choose(client) {
    if (client !== state.chosen) remember({ chosen: client });
    rows.mark(client ?? "");
    show(pane, verdicts.find((one) => one.client === client), (one) => verdictDetails(one, escape));
  }

  function escape() {
    if (pane.contains(document.activeElement)) rows.element.focus({ preventScroll: true });
    choose("");
  }

  return { update: pages.update, escape };
}

const headRow = (names) =>
  h("div.row.head", h("span", "Verdict"), h("span", "Client"), names.map((name) => h("span.number", name)));

const row = (one) =>
  h("div.row", h("span", badge(one)), h("span", { title: one.client }, one.client), [one.count, one.errors, one.warnings].map(figure));

const emptyState = () =>
  empty(
    "No client has called yet",
    h("p", "Each gets a verdict with its first request. A client is known by its scsAsId, or else by its User-Agent."),
  );

function verdictDetails(verdict, onclose) {
  const { client } = verdict;
  const operation = (one) =>
    h(
      "section",
      h("div.operation", badge(one), h("span.mono", one.operation), h("span.muted", `${one.count.toLocaleString("en")}×`)),
      one.findings.map((finding) => {
        const last = link("traffic", { client, entry: finding.lastEntry }, finding.count > 1 ? "Show the last" : "Show it");
        last.dataset.focus = `entry-${finding.lastEntry}`;
        return findingCard(finding, h("p.muted", `${count(finding.count, "time")}. `, last));
      }),
    );
  return details(client, onclose, h("p", link("traffic", { client }, "All its traffic")), verdict.operations.map(operation));
}
