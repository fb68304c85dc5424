// The verdict on each client.

import { count, empty, h, link } from "./dom.js";
import { findingCard } from "./entry.js";
import { download } from "./lab.js";
import { details } from "./list.js";
import { table } from "./table.js";

const VERDICTS = { pass: ["good", "Pass"], warn: ["warning", "Warnings"], fail: ["error", "Fail"] };
const COLUMNS = ["Messages", "Errors", "Warnings"];

const badge = ({ verdict }) => h(`span.tag.${VERDICTS[verdict][0]}`, VERDICTS[verdict][1]);
const figure = (number) => h(number ? "span.number" : "span.number.muted", number.toLocaleString("en"));

export const clients = (page, state, remember) =>
  table(page, state, remember, {
    label: "Clients",
    path: "/verdicts",
    query: () => ({}),
    keyOf: ({ client }) => client,
    opensFirst: true,
    tools: () => [
      h("button", { onclick: () => download("/verdicts.xml", {}, "sbilab-verdicts.xml") }, "Export JUnit"),
      h("span.muted", "How well each client has kept to the standard since the traffic was last cleared."),
    ],
    head: () => [h("span", "Verdict"), h("span", "Client"), COLUMNS.map((name) => h("span.number", name))],
    row,
    details: verdictDetails,
    empty: emptyState,
  });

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
      [...one.findings, ...one.notes].map((finding) => {
        const last = link("traffic", { client, entry: finding.lastEntry }, finding.count > 1 ? "Show the last" : "Show it");
        last.dataset.focus = `entry-${finding.lastEntry}`;
        return findingCard(finding, h("p.muted", `${count(finding.count, "time")}. `, last));
      }),
    );
  const basis = h("p", `Checked against ${verdict.documents.join(", ")}. `, link("traffic", { client }, "All its traffic"));
  return details(client, onclose, basis, verdict.operations.map(operation));
}
