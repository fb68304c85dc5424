// A view of one of the lab API's lists. It holds a page, so the list's length costs it nothing.

import { h, show } from "./dom.js";
import { get, latest } from "./lab.js";
import { list } from "./list.js";

const PAGE = 100;

export function table(page, state, remember, kind) {
  let items = [];
  const rows = list(kind.label, kind.keyOf, choose);
  const [head, nothing] = [h("div.sticky"), h("div")];
  const pane = h("aside", { "aria-label": "Details", tabindex: 0 });
  const pages = paging(kind.path, kind.query, (found) => {
    items = found;
    show(head, items.length && "head", () => h("div.row.head", kind.head()));
    rows.fill(items, kind.row);
    show(nothing, !items.length && { filtered: Object.values(kind.query()).some(Boolean) }, kind.empty);
    if (items.length) choose(state.chosen ?? (kind.opensFirst ? kind.keyOf(items[0]) : ""));
    else show(pane, null);
  });
  const refilter = (changes) => (remember(changes), pages.restart());
  page.append(
    h("div.toolbar", kind.tools(refilter), h("span.grow"), pages.element),
    h("div.split", h(`div.scroller.${kind.path.slice(1)}`, head, rows.element, nothing), pane),
  );

  function choose(key) {
    if (key !== state.chosen) remember({ chosen: key });
    rows.mark(key);
    // Timers stand in the row. Left out here, a heartbeat does not redraw what is being read.
    const item = items.find((one) => kind.keyOf(one) === key);
    show(pane, item && { ...item, timers: null }, () => kind.details(item, escape));
  }

  function escape() {
    if (pane.contains(document.activeElement)) rows.element.focus({ preventScroll: true });
    choose("");
  }

  return { update: pages.update, escape };
}

function paging(path, queryOf, use) {
  let offset = 0;
  const text = h("span.muted");
  const turn = (label, sign, step) =>
    h("button", { "aria-label": label, onclick: () => ((offset += step), update()) }, sign);
  const buttons = [turn("Previous page", "‹", -PAGE), turn("Next page", "›", PAGE)];
  const element = h("span.paging", { hidden: true }, text, h("span.joined", buttons));

  const update = latest(
    () => get(path, { ...queryOf(), offset: (offset = Math.max(offset, 0)), limit: PAGE }),
    ({ total, items }) => {
      if (offset && !items.length) return restart();
      const numbers = [offset + 1, offset + items.length, total].map((n) => n.toLocaleString("en"));
      text.textContent = `${numbers[0]}–${numbers[1]} of ${numbers[2]}`;
      element.hidden = total <= PAGE;
      buttons[0].disabled = !offset;
      buttons[1].disabled = offset + PAGE >= total;
      return use(items);
    },
  );

  function restart() {
    offset = 0;
    return update();
  }

  return { element, update, restart };
}
