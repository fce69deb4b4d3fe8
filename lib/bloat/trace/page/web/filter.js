// The filter's language, which the help in body.html describes. A filter becomes a function of a
// packet, its record and its frame; the last two are unpacked only if a term needs them.

class FilterError extends Error {}

const COMPARISONS = new Map(Object.entries({
  "==": (a, b) => a === b, "=": (a, b) => a === b, "!=": (a, b) => a !== b,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
  "~": (a, b) => String(a).includes(b),
}));

/** What people type who know tcpdump or Wireshark. */
const COMMON_LAYERS = ["ip", "ipv6", "tcp", "udp", "icmp", "icmpv6", "arp"];
const LAYER_ALIASES = new Map([["ip6", "ipv6"], ["icmp6", "icmpv6"]]);
const FIELD_ALIASES = new Map(["ip", "ipv6"].flatMap((ip) => [
  [`${ip}.addr`, [`${ip}.source`, `${ip}.destination`]],
  [`${ip}.src`, [`${ip}.source`]], [`${ip}.dst`, [`${ip}.destination`]],
]).concat(["tcp", "udp"].flatMap((name) => [
  [`${name}.port`, [`${name}.src`, `${name}.dest`]],
  [`${name}.srcport`, [`${name}.src`]], [`${name}.dstport`, [`${name}.dest`]],
])));

/** All values at a path. A list is searched whole, unless the path gives an index. */
function valuesAt(value, steps, depth = 0) {
  const step = steps[depth];
  if (Array.isArray(value) && !/^\d+$/.test(step)) return value.flatMap((item) => valuesAt(item, steps, depth));
  if (step === undefined) return [value];
  return typeof value === "object" && value && Object.hasOwn(value, step) ? valuesAt(value[step], steps, depth + 1) : [];
}

/** The values at a path in a packet, and in each packet that it carries as a tunnel. */
const valuesAtAnyDepth = (record, steps) => (record ? [...valuesAt(record, steps), ...valuesAtAnyDepth(record.inner, steps)] : []);

const unquoted = (token) => (token.startsWith('"') ? token.replace(/^"|"$/g, "").replace(/\\(.)/g, "$1") : token);
const quoted = (value) => (/^[\w.:]+$/.test(value) ? value : `"${String(value).replace(/["\\]/g, "\\$&")}"`);

class Filter {
  needsRecords = false;
  needsFrames = false;
  /** The fields that the filter names and that no packet has had so far. */
  unseenFields = new Set();

  constructor(text, capture) {
    this.capture = capture;
    this.tokens = text.match(/"(?:[^"\\]|\\.)*"?|&&|\|\||[=!<>]=|[()<>=~!]|[^\s()<>=~!"]+/g) ?? [];
    this.test = this.tokens.length ? this.readAlternatives() : () => true;
    if (this.tokens.length) throw new FilterError(`“${this.tokens[0]}” cannot stand here`);
  }

  accept(...words) {
    return words.includes(this.tokens[0]?.toLowerCase()) ? this.tokens.shift().toLowerCase() : "";
  }

  take(what) {
    if (!this.tokens.length) throw new FilterError(`${what} is missing`);
    if (/^[()<>=~]/.test(this.tokens[0])) throw new FilterError(`“${this.tokens[0]}” cannot stand here`);
    return this.tokens.shift();
  }

  readAlternatives() {
    const tests = [this.readConditions()];
    while (this.accept("or", "||")) tests.push(this.readConditions());
    return (...facts) => tests.some((test) => test(...facts));
  }

  readConditions() {
    const tests = [this.readCondition()];
    while (this.accept("and", "&&") || !/^(or|\|\||\)|)$/i.test(this.tokens[0] ?? "")) tests.push(this.readCondition());
    return (...facts) => tests.every((test) => test(...facts));
  }

  readCondition() {
    if (this.accept("not", "!")) {
      const test = this.readCondition();
      return (...facts) => !test(...facts);
    }
    if (!this.accept("(")) return this.readTerm();
    const test = this.readAlternatives();
    if (!this.accept(")")) throw new FilterError("“)” is missing");
    return test;
  }

  readTerm() {
    if (COMPARISONS.has(this.tokens[1])) {
      return this.comparison(this.take("A field"), this.tokens.shift(), unquoted(this.take("A value")));
    }
    const side = this.accept("src", "dst");
    if (this.accept("port")) return Filter.endTest(side, "Port", this.take("The port"));
    if (this.accept("host") || side) return Filter.endTest(side, "", this.take("The address").toLowerCase());
    if (this.accept("dropped")) return (packet) => packet.dropped !== "";
    if (this.accept("flow")) {
      const number = Number(this.take("The flow's number"));
      return (packet) => packet.flow.number === number;
    }
    if (this.accept("contains")) {
      const wanted = octetString(new TextEncoder().encode(unquoted(this.take("The text"))));
      this.needsFrames = true;
      return (packet, record, frame) => octetString(frame).includes(wanted);
    }
    return this.word(this.take("A term"));
  }

  static layerTest(name) {
    return ({ layers }) => layers.includes(name) && layers.split(" ").includes(name);
  }

  static endTest(side, suffix, wanted) {
    const [source, destination] = [`source${suffix}`, `destination${suffix}`];
    return (packet) => (side !== "dst" && packet[source] === wanted) || (side !== "src" && packet[destination] === wanted);
  }

  /** A protocol, an address or a field if the capture has one of that name, and otherwise text. */
  word(token) {
    const word = token.toLowerCase();
    const layer = LAYER_ALIASES.get(word) ?? word;
    const occurs = (test) => this.capture.packets.some(test);
    const known = [Filter.layerTest(layer), Filter.endTest("", "", word)].find(occurs);
    if (known) return known;
    // "tcp" in a capture without TCP must not find the DNS name www.tcpdump.org.
    if (COMMON_LAYERS.includes(layer)) return () => false;
    const root = word.split(/[.[]/)[0];
    if (root !== word && (root === "inner" || root === "link" || (root && occurs(Filter.layerTest(root))))) {
      const values = this.field(word);
      return (packet, record) => values(record).some((value) => value !== 0 && value !== false);
    }
    const text = unquoted(word);
    return (packet) => `${packet.summary} ${packet.comment}`.toLowerCase().includes(text);
  }

  field(name) {
    const paths = (FIELD_ALIASES.get(name) ?? [name]).map((path) => path.match(/[^.[\]]+/g) ?? []);
    this.needsRecords = true;
    this.unseenFields.add(name);
    return (record) => {
      const values = paths.flatMap((steps) => valuesAtAnyDepth(record, steps));
      if (values.length) this.unseenFields.delete(name);
      return values;
    };
  }

  comparison(token, operator, text) {
    const name = token.toLowerCase();
    const compare = COMPARISONS.get(operator);
    const [number, lowered] = [Number(text), text.toLowerCase()];
    const holds = (value) => (typeof value === "number" && operator !== "~"
      ? compare(value, number) : compare(String(value).toLowerCase(), lowered));
    if (["time", "length", "number"].includes(name)) {
      if (Number.isNaN(number)) throw new FilterError(`“${text}” is not a number`);
      return (packet) => holds(packet[name]);
    }
    if (name === "summary") return (packet) => holds(packet.summary);
    const values = this.field(name);
    return (packet, record) => {
      const found = values(record);
      return operator === "!=" ? found.length > 0 && found.every(holds) : found.some(holds);
    };
  }

  /** The packets that match. Gives up, with null, as soon as `proceed(share)` returns false. */
  async run(proceed) {
    const { blocks } = this.capture;
    const matches = [];
    for (const [index, block] of blocks.entries()) {
      const records = this.needsRecords && await unpackRecords(block);
      const frames = this.needsFrames && await unpackFrames(block);
      if (!proceed(index / blocks.length)) return null;
      for (const packet of block.packets) {
        const record = records && JSON.parse(records[packet.recordLine].replace(REFERENCE, "…"));
        if (this.test(packet, record, frames && frameOf(packet, frames))) matches.push(packet);
      }
    }
    return matches;
  }
}
