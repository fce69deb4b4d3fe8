// Reads the data that page_writer.cpp has put into the page. Only the rows are unpacked at the
// start; the frames, records and XML of a block are unpacked when one of its packets is needed.

const REFERENCE = /\x01(\d+),(\d+)\x02/g;

/** Octets as a string with one character for each, which is what atob and btoa work with. */
function octetString(octets) {
  let text = "";
  for (let at = 0; at < octets.length; at += 8192) {
    text += String.fromCharCode.apply(null, octets.subarray(at, at + 8192));
  }
  return text;
}

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const decoded = atob(text);
  const octets = new Uint8Array(decoded.length);
  for (let at = 0; at < octets.length; ++at) octets[at] = decoded.charCodeAt(at);
  return octets;
}

async function unpack(comment) {
  const stream = new DecompressionStream("gzip");
  const writer = stream.writable.getWriter();
  // A fault in the data is reported by the reading side.
  writer.write(fromBase64(comment.data.slice(comment.data.indexOf(" ") + 1))).catch(() => {});
  writer.close().catch(() => {});
  return new Uint8Array(await new Response(stream.readable).arrayBuffer());
}

const unpackText = async (comment) => new TextDecoder().decode(await unpack(comment));

/** The blocks, each an object of comments by part name, and whether the page has its last part. */
function findBlocks() {
  const blocks = [];
  let isWhole = false;
  for (const node of byId("data").childNodes) {
    const name = node.nodeType === Node.COMMENT_NODE && /^bloat:(\w+) /.exec(node.substringData(0, 20))?.[1];
    if (name === "rows") blocks.push({});
    if (name === "end") isWhole = true;
    else if (name) blocks.at(-1)[name] = node;
  }
  // In a file that is cut off, the last block may lack parts or end in the middle of one.
  if (!isWhole) blocks.pop();
  return { blocks, isWhole };
}

/** Adds a packet to `packets` for each line that row.cpp has written. */
function readRows(text, block, packets) {
  block.packets = [];
  let offset = 0;
  for (const row of text.split("\n").slice(0, -1)) {
    const columns = row.split("\t");
    const packet = {
      number: packets.length + 1, block, index: block.packets.length, offset,
      recordLine: +columns[0], seconds: +columns[1], nanoseconds: +columns[2],
      length: +columns[3], captured: +columns[4], layers: columns[5],
      source: columns[6], sourcePort: columns[7], destination: columns[8], destinationPort: columns[9],
      summary: columns[10], comment: columns[11], dropped: columns[12],
      time: NaN, flow: null,
    };
    offset += packet.captured;
    block.packets.push(packet);
    packets.push(packet);
  }
}

async function loadCapture() {
  const { blocks, isWhole } = findBlocks();
  const texts = await Promise.all(blocks.map((block) => unpackText(block.rows)));
  const packets = [];
  blocks.forEach((block, index) => readRows(texts[index], block, packets));

  // Times count from the earliest packet, which need not be the first.
  const between = (from, to) => to.seconds - from.seconds + (to.nanoseconds - from.nanoseconds) / 1e9;
  const earliest = packets.reduce((best, packet) => (between(best, packet) < 0 ? packet : best), packets[0]);
  let duration = 0;
  for (const packet of packets) {
    packet.time = between(earliest, packet);
    duration = Math.max(duration, packet.time);
  }
  return { blocks, packets, duration, isWhole };
}

const unpackFrames = (block) => unpack(block.frames);
const unpackRecords = async (block) => (await unpackText(block.records)).split("\n");
const frameOf = (packet, frames) => frames.subarray(packet.offset, packet.offset + packet.captured);

/** The block that was unpacked last, since the next packet to be shown is usually in it too. */
const openBlock = { block: null, parts: null };

async function loadDetails(packet) {
  if (openBlock.block !== packet.block) {
    openBlock.block = packet.block;
    openBlock.parts = Promise.all([unpackFrames(packet.block), unpackRecords(packet.block),
      unpackText(packet.block.xml).then((text) => text.split("\f"))]);
  }
  const [frames, records, xml] = await openBlock.parts;
  const expanded = (text) => text.replace(REFERENCE,
    (_, offset, size) => btoa(octetString(frames.subarray(+offset, +offset + +size))));
  return {
    frame: frameOf(packet, frames),
    record: JSON.parse(expanded(records[packet.recordLine])),
    xml: expanded(xml[packet.index]),
  };
}

/** The innermost protocol. */
const protocolOf = (packet) => packet.layers.slice(packet.layers.lastIndexOf(" ") + 1);

/** The summary without the addresses, which have columns of their own. */
const infoOf = (packet) => packet.summary.replace(/^IP6? \S+ > \S+: /, "");
