// A scrolling list of any length. Only the rows that are in view exist in the document.

/** Where a key moves the choice in a list, or undefined for any other key. */
function movedPlace(event, place, count, page) {
  if (event.ctrlKey || event.altKey || event.metaKey || count === 0) return undefined;
  const step = { ArrowUp: -1, k: -1, ArrowDown: 1, j: 1, PageUp: -page, PageDown: page, Home: -count, End: count }[event.key];
  if (step === undefined) return undefined;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, place + step));
}

class VirtualList {
  items = [];
  /** The index of the chosen item, or -1. */
  place = -1;
  /** The rows in the document, by the index of their item. Scrolling keeps those that stay in view. */
  drawn = new Map();

  /** Without `onChoose`, rows cannot be chosen and the keys merely scroll. */
  constructor(node, { rowHeight, makeRow, onChoose, onOpen, emptyText = "" }) {
    Object.assign(this, { node, rowHeight, makeRow, onChoose, emptyText });
    this.spacer = element("div");
    this.rows = element("div", "rows");
    node.replaceChildren(this.spacer, this.rows);
    node.addEventListener("scroll", () => this.draw(), { passive: true });
    new ResizeObserver(() => this.draw()).observe(node);
    if (!onChoose) return;
    node.addEventListener("keydown", (event) => {
      const place = movedPlace(event, this.place, this.items.length, Math.floor(node.clientHeight / rowHeight));
      if (place !== undefined) onChoose(this.items[place]);
      if (event.key === "Enter" && this.place >= 0) onOpen?.(this.items[this.place]);
    });
    node.addEventListener("click", (event) => {
      const row = event.target.closest("[aria-posinset]");
      if (row) (event.detail === 2 && onOpen ? onOpen : onChoose)(this.items[row.ariaPosInSet - 1]);
    });
  }

  /** Shows `items`, with the one at `place` chosen and in view. */
  show(items, place = -1) {
    const isNew = items !== this.items;
    Object.assign(this, { items, place });
    this.drawn.clear();
    this.rows.replaceChildren(...(items.length ? [] : [element("p", "empty", this.emptyText)]));
    this.node.removeAttribute("aria-activedescendant");
    this.spacer.style.height = `${items.length * this.rowHeight}px`;
    if (isNew) this.node.scrollTop = (place + 0.5) * this.rowHeight - this.node.clientHeight / 2;
    if (place >= 0) this.reveal(place);
    this.draw();
  }

  reveal(place) {
    const top = place * this.rowHeight;
    const lowest = top + this.rowHeight - this.node.clientHeight;
    this.node.scrollTop = Math.min(top, Math.max(this.node.scrollTop, lowest));
  }

  draw() {
    const spare = 8;  // Rows beyond each edge, which hide the delay of drawing.
    const first = Math.max(0, Math.floor(this.node.scrollTop / this.rowHeight) - spare);
    const end = Math.min(this.items.length, first + Math.ceil(this.node.clientHeight / this.rowHeight) + 2 * spare);
    for (const [place, row] of this.drawn) {
      if (place >= first && place < end) continue;
      row.remove();
      this.drawn.delete(place);
    }
    for (let place = end - 1; place >= first; --place) {
      if (this.drawn.has(place)) continue;
      const row = this.row(this.items[place], place);
      this.drawn.set(place, this.rows.insertBefore(row, this.drawn.get(place + 1) ?? null));
    }
  }

  row(item, place) {
    const row = this.makeRow(item, place);
    Object.assign(row.style, { top: `${place * this.rowHeight}px`, height: `${this.rowHeight}px` });
    if (!this.onChoose) return row;
    const id = `${this.node.id}-${place}`;
    if (place === this.place) this.node.setAttribute("aria-activedescendant", id);
    return setAttributes(row, {
      id, role: "option", "aria-selected": place === this.place,
      "aria-posinset": place + 1, "aria-setsize": this.items.length,
    });
  }
}
