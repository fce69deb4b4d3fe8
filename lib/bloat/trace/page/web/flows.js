// A flow is all packets between two ends, in either direction: addresses, with ports if there are.

function endText(address, port) {
  if (!port) return address || "?";
  return address.includes(":") ? `[${address}]:${port}` : `${address}:${port}`;
}

/** The flows in the order in which they begin. Sets each packet's `flow`. */
function findFlows(packets) {
  const flows = [];
  const byEnds = new Map();  // Has each flow twice, once for each direction.
  for (const packet of packets) {
    const { layers, source, sourcePort, destination, destinationPort } = packet;
    // The first two layers are the network and the transport protocol. Later ones come and go.
    const third = layers.indexOf(" ", layers.indexOf(" ") + 1);
    const kind = third < 0 ? layers : layers.slice(0, third);
    const key = `${kind} ${source} ${sourcePort} ${destination} ${destinationPort}`;
    let flow = byEnds.get(key);
    if (!flow) {
      flow = {
        number: flows.length + 1, from: endText(source, sourcePort), to: endText(destination, destinationPort),
        packets: [], octets: 0, drops: 0, deepest: packet,
      };
      flows.push(flow);
      byEnds.set(key, flow).set(`${kind} ${destination} ${destinationPort} ${source} ${sourcePort}`, flow);
    }
    flow.packets.push(packet);
    flow.octets += packet.length;
    if (packet.dropped) ++flow.drops;
    if (packet.layers.length > flow.deepest.layers.length) flow.deepest = packet;
    packet.flow = flow;
  }
  return flows;
}

const isReply = (packet) => endText(packet.source, packet.sourcePort) !== packet.flow.from;

/** Where `item` is in a list that is sorted by number, or -1. */
function placeIn(list, item) {
  let low = 0;
  for (let high = list.length; low < high;) {
    const middle = (low + high) >> 1;
    if (list[middle].number < item.number) low = middle + 1;
    else high = middle;
  }
  return list[low] === item ? low : -1;
}
