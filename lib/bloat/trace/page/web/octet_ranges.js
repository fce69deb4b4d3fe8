// Which octets of a frame a field stands for. A record has no offsets, so they are worked out for
// the outer headers, backwards from the end of the frame. Any other field marks the whole payload.

/** The start and the size of each field within its header. */
const HEADER_LAYOUTS = {
  link: { destination: [0, 6], source: [6, 6] },
  ip: {
    version: [0, 1], length: [0, 1], tos: [1, 1], total_length: [2, 2], id: [4, 2], flags: [6, 1],
    offset: [6, 2], ttl: [8, 1], protocol: [9, 1], checksum: [10, 2], checksum_binary: [10, 2],
    source: [12, 4], destination: [16, 4], options: [20, 40],
  },
  ipv6: {
    version: [0, 1], traffic_class: [0, 2], flow_label: [1, 3], payload_length: [4, 2],
    next_header: [6, 1], hop_limit: [7, 1], source: [8, 16], destination: [24, 16],
  },
  tcp: {
    src: [0, 2], dest: [2, 2], sequence: [4, 4], acknowledgement: [8, 4], offset: [12, 1],
    control: [12, 2], window: [14, 2], checksum: [16, 2], checksum_binary: [16, 2], urgent: [18, 2],
    tcp_options: [20, 40],
  },
  udp: { src: [0, 2], dest: [2, 2], udp_length: [4, 2], checksum: [6, 2], checksum_binary: [6, 2] },
};

/** The start and the end of each part of the frame that can be placed, by the record's member. */
function frameParts(record, frame) {
  const sizeOf = (base64) => atob(base64 ?? "").length;
  const sizes = [["trailer", sizeOf(record.trailer)], ["payload", sizeOf(record.payload)]];
  // With these, a header's fields do not give its size.
  const isOdd = ["cut", "ip_options", "tcp_options", "tcp_offset"].some((name) => record.binary?.[name] !== undefined);
  if (!isOdd) {
    sizes.push(["tcp", 4 * record.tcp?.offset], ["udp", 8], ["extensions", sizeOf(record.extensions)],
      ["ip", 4 * record.ip?.length], ["ipv6", 40], ["link", Infinity]);
  }
  const parts = new Map();
  let end = frame.length;
  for (const [name, size] of sizes.filter(([name]) => name in record)) {
    parts.set(name, [Math.max(0, end - size), end]);
    end = Math.max(0, end - size);
  }
  return parts;
}

/** The start and the end of the octets that hold the field at `path`, if they are known. */
function octetRange(record, frame, [member, field]) {
  const parts = frameParts(record, frame);
  if (!parts.has(member)) {
    const isInPayload = !Object.hasOwn(HEADER_LAYOUTS, member) && !RECORD_MEMBERS.includes(member);
    return isInPayload ? parts.get("payload") : undefined;
  }
  const [start, end] = parts.get(member);
  if (member === "link" && field === "type" && record.link.source) return [end - 2, end];
  const layout = HEADER_LAYOUTS[member]?.[field];
  return layout ? [start + layout[0], Math.min(end, start + layout[0] + layout[1])] : [start, end];
}
