// The chosen packet as a hex dump, and as XML.

class HexView {
  static PER_ROW = 16;

  constructor() {
    this.list = new VirtualList(byId("hex"), { rowHeight: 18, makeRow: (start) => this.row(start) });
  }

  /** `range` is the start and the end of the octets to mark, if any. */
  show(frame, range = [0, 0]) {
    const isNew = frame !== this.frame;
    Object.assign(this, { frame, range });
    const starts = { length: Math.ceil(frame.length / HexView.PER_ROW) };
    this.list.show(isNew ? Array.from(starts, (_, row) => row * HexView.PER_ROW) : this.list.items);
    if (range[1] > range[0]) this.list.reveal(Math.floor(range[0] / HexView.PER_ROW));
  }

  row(start) {
    const octets = this.frame.subarray(start, start + HexView.PER_ROW);
    const hex = Array.from(octets, (octet) => octet.toString(16).padStart(2, "0")).join(" ");
    const [from, to] = this.range.map((at) => Math.max(0, Math.min(octets.length, at - start)));
    const marked = (text, first, last) => (from < to
      ? [text.slice(0, first), span("marked", text.slice(first, last)), text.slice(last)] : [text]);
    return element("div", "octets",
      span("faint", start.toString(16).padStart(4, "0") + "  "),
      ...marked(hex.padEnd(3 * HexView.PER_ROW + 1), 3 * from, 3 * to - 1),
      span("faint", ...marked(asciiText(octetString(octets)), from, to)));
  }
}

function showXml(xml) {
  const text = xml.replace(/^ {2}/gm, "").trim();
  // Splitting at a group leaves the tags, and then the quoted values, at the odd places.
  const tag = (markup) => span("tag", ...markup.split(/("[^"]*")/).map((part, place) => (place % 2 ? span("value", part) : part)));
  const content = (part) => part.replace(/[\w+/=]{64}(?=[\w+/=])/g, "$&\n");
  const parts = document.createDocumentFragment();
  visibleText(text).split(/(<[^<>]*>)/).forEach((part, place) => parts.append(place % 2 ? tag(part) : content(part)));
  byId("xml").replaceChildren(parts);
}
