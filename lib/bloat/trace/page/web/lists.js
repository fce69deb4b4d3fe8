// The list of packets and the list of flows, which share a pane.

function protocolCell(packet) {
  const name = protocolOf(packet);
  return span(`protocol ${hueOf(name)}`, name.toUpperCase());
}

/** tcpdump's line ends with what a TCP segment says. That comes first here, where the column may cut the line. */
const contentFirst = (info) => info.replace(/^(Flags \[.*?, length \d+): (\S+ .*)/, "$2 · $1");

function packetRow(packet) {
  const info = span("", ...(packet.comment ? [span("comment", packet.comment)] : []), contentFirst(infoOf(packet)));
  return element("div", `row packet${packet.dropped ? " dropped" : ""}`,
    span("faint", packet.number), span("faint", secondsText(packet.time)),
    span("", endText(packet.source, packet.sourcePort)),
    span("", endText(packet.destination, packet.destinationPort)),
    protocolCell(packet), span("faint", packet.length), info);
}

function flowRow(flow) {
  return element("div", "row flow",
    span("faint", flow.number), span("faint", secondsText(flow.packets[0].time)),
    span("", flow.from), span("", flow.to), protocolCell(flow.deepest),
    span("", grouped(flow.packets.length)), span("", sizeText(flow.octets)),
    span("", flow.drops ? grouped(flow.drops) : ""));
}

class Lists {
  constructor(capture, { choose, follow }) {
    this.capture = capture;
    this.packets = new VirtualList(byId("packets"), {
      rowHeight: 22, makeRow: packetRow, onChoose: choose,
      emptyText: capture.packets.length ? "No packet matches the filter." : "The capture has no packets.",
    });
    this.flows = new VirtualList(byId("flows"), {
      rowHeight: 22, makeRow: flowRow, emptyText: "No flow matches the filter.",
      onChoose: (flow) => choose(flow.packets.find((packet) => placeIn(this.packets.items, packet) >= 0)),
      onOpen: (flow) => {
        follow(flow);
        this.turnTo("packets");
      },
    });
    for (const name of ["packets", "flows"]) byId(`show-${name}`).addEventListener("click", () => this.turnTo(name));
    byId("show-flows").append(` (${grouped(capture.flows.length)})`);

    // Address columns are as wide as nine flows in ten need, so that a few IPv6 ones cost no room.
    const widths = capture.flows.slice(0, 5000).map((flow) => Math.max(flow.from.length, flow.to.length));
    const width = widths.sort((a, b) => a - b)[Math.floor(widths.length * 0.9)] ?? 0;
    const { style } = byId("packets").parentElement;
    style.setProperty("--address", `minmax(11ch, min(${width + 0.1}ch, 20%))`);
    style.setProperty("--number", `${Math.max(3, String(capture.packets.length).length) + 0.1}ch`);
  }

  turnTo(wanted) {
    for (const name of ["packets", "flows"]) {
      byId(name).hidden = byId(`${name}-head`).hidden = name !== wanted;
      byId(`show-${name}`).setAttribute("aria-pressed", name === wanted);
    }
    this[wanted].show(this[wanted].items, this[wanted].place);
    this.focus();
  }

  focus() {
    byId(byId("packets").hidden ? "flows" : "packets").focus();
  }

  /** `shown` are the packets that match the filter. `chosen` may be undefined. */
  show(shown, chosen) {
    let flows = this.flows.items;
    if (shown !== this.packets.items) {
      const matching = new Set(shown.map((packet) => packet.flow));
      flows = this.capture.flows.filter((flow) => matching.has(flow));
    }
    this.packets.show(shown, chosen ? placeIn(shown, chosen) : -1);
    this.flows.show(flows, chosen ? placeIn(flows, chosen.flow) : -1);
  }
}
