// Pages through one of the lab API's lists, so that its length costs the page nothing.

import { h } from "./dom.js";
import { get, latest } from "./lab.js";

const PAGE = 100;

export function paging(path, queryOf, use) {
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
