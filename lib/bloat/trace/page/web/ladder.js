// The chosen packet's flow as a ladder diagram: time runs down, and each packet is an arrow.

const TCP_FLAG_NAMES = { S: "SYN", F: "FIN", R: "RST", P: "PSH", U: "URG", E: "ECE", W: "CWR", e: "AE", ".": "ACK" };

/** A summary that is short enough for an arrow, with TCP's flags as textbooks name them. */
function arrowLabel(packet) {
  const info = infoOf(packet);
  const tcp = /^Flags \[([^\]]+)\].*?, length (\d+)(?:: (.*))?/.exec(info);
  if (!tcp) return info;
  const [, flags, length, content] = tcp;
  if (content?.includes(" ")) return content;
  const names = flags === "none" ? "no flags" : [...flags].map((flag) => TCP_FLAG_NAMES[flag] ?? flag).join(" ");
  const numbers = length === "0" ? info.match(/\b(seq|ack) \d+/g) ?? [] : [counted(+length, "octet")];
  return [names, ...numbers].join(", ");
}

function rung(packet) {
  const classes = `row rung${isReply(packet) ? " back" : ""}${packet.dropped ? " dropped" : ""}`;
  return element("div", classes,
    span("faint", durationText(packet.time - packet.flow.packets[0].time)), span("arrow", arrowLabel(packet)));
}

class Ladder {
  constructor({ choose }) {
    this.list = new VirtualList(byId("ladder"), { rowHeight: 28, makeRow: rung, onChoose: choose });
  }

  show(packet) {
    const flow = packet?.flow;
    byId("flow-name").textContent = flow ? `Flow ${flow.number}` : "Flow";
    byId("flow-totals").textContent = flow ? `${counted(flow.packets.length, "packet")}, ${sizeText(flow.octets)}` : "";
    byId("left-end").textContent = flow?.from ?? "";
    byId("right-end").textContent = flow?.to ?? "";
    byId("follow").hidden = !flow;
    this.list.show(flow?.packets ?? [], flow ? placeIn(flow.packets, packet) : -1);
  }
}
