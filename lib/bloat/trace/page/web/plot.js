// Packets over time as bars: all in grey, those that match the filter in blue, and a mark for drops.

const svg = (tag, attributes) => setAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);

/** The shortest round number of seconds that is at least `seconds`. */
function roundSpan(seconds) {
  const clock = seconds > 10 && [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200].find((size) => size >= seconds);
  const unit = seconds > 43200 ? 86400 : 1;
  const power = unit * 10 ** Math.floor(Math.log10(Math.max(seconds, 1e-9) / unit));
  return clock || [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= seconds);
}

class Plot {
  static TOP = 9;  // Room for the marks of drops.
  static BOTTOM = 16;  // Room for the times.
  shown = [];
  bins = [];

  constructor(capture, { choose, keepSpan }) {
    this.capture = capture;
    this.node = byId("plot");
    const drops = capture.flows.reduce((sum, flow) => sum + flow.drops, 0);
    Object.assign(byId("plot-drops"), { textContent: `▼ ${counted(drops, "drop")}`, hidden: drops === 0 });
    new ResizeObserver(() => this.draw()).observe(this.node);

    this.node.addEventListener("pointerdown", (event) => {
      this.dragStart = this.binAt(event);
      this.node.setPointerCapture(event.pointerId);
    });
    this.node.addEventListener("pointermove", (event) => this.point(this.binAt(event)));
    this.node.addEventListener("pointerleave", () => this.point(undefined));
    this.node.addEventListener("pointercancel", () => (this.dragStart = undefined));
    this.node.addEventListener("pointerup", (event) => {
      if (this.dragStart === undefined) return;
      const [first, last] = [this.dragStart, this.binAt(event)].sort((a, b) => a - b);
      this.dragStart = undefined;
      if (first !== last) keepSpan(this.startOf(first), this.startOf(last + 1));
      else if (this.bins[first].target) choose(this.bins[first].target);
    });
    this.node.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step || !this.chosen || event.altKey) return;
      let index = this.binOf(this.chosen) + step;
      while (this.bins[index] && !this.bins[index].target) index += step;
      if (!this.bins[index]) return;
      choose(this.bins[index].target);
      this.point(index);
    });
  }

  binOf(packet) { return Math.floor(packet.time / this.binSpan); }
  startOf(index) { return Number((index * this.binSpan).toPrecision(12)); }

  binAt(event) {
    const index = Math.floor((event.clientX - this.node.getBoundingClientRect().left) / this.binWidth);
    return Math.max(0, Math.min(this.bins.length - 1, index));
  }

  show(shown, chosen) {
    const isNew = shown !== this.shown;
    Object.assign(this, { shown, chosen });
    if (isNew) this.draw();
    else this.moveCursor();
  }

  count(width) {
    const duration = this.capture.duration || 1;
    // A few packets are easier to see in wide bars.
    const most = Math.max(10, Math.min(width / 4, 40 + this.capture.packets.length));
    this.binSpan = roundSpan(duration / most);
    this.bins = Array.from({ length: Math.floor(duration / this.binSpan) + 1 },
      () => ({ all: 0, shown: 0, octets: 0, drops: 0, target: undefined }));
    this.binWidth = width / this.bins.length;
    for (const packet of this.capture.packets) {
      const bin = this.bins[this.binOf(packet)];
      ++bin.all;
      bin.octets += packet.length;
      if (packet.dropped) ++bin.drops;
    }
    for (const packet of this.shown) {
      const bin = this.bins[this.binOf(packet)];
      ++bin.shown;
      // A click goes to the bin's first drop, or else to its first packet.
      if (!bin.target || (packet.dropped && !bin.target.dropped)) bin.target = packet;
    }
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.node;
    this.count(width);
    const floor = height - Plot.BOTTOM;
    const peak = Math.max(1, ...this.bins.map((bin) => bin.all));
    const heightOf = (count) => Math.max(1.5, count / peak * (floor - Plot.TOP));
    const barWidth = Math.max(1, this.binWidth - 1);
    const shape = (key, draw) => this.bins.map((bin, index) => (bin[key] ? draw(bin, index * this.binWidth) : "")).join("");
    const bars = (key) => svg("path", { class: key, d: shape(key, (bin, x) => `M${x} ${floor}v${-heightOf(bin[key])}h${barWidth}V${floor}z`) });
    const marks = svg("path", {
      class: "drops marks",
      d: shape("drops", (bin, x) => `M${x + barWidth / 2} ${floor - heightOf(bin.all) - 1}l-4 -7h8z`),
    });
    this.cursor = svg("line", { class: "cursor", y1: 0, y2: floor + 3 });
    this.span = svg("rect", { class: "span", y: 0, height: floor, width: 0 });
    const picture = svg("svg", { "aria-hidden": true });
    picture.append(...this.axis(width, floor), bars("all"), bars("shown"), bars("drops"), marks, this.span, this.cursor);
    this.node.replaceChildren(picture);
    byId("plot-scale").textContent = this.capture.packets.length ? `up to ${counted(peak, "packet")} in ${durationText(this.binSpan)}` : "";
    this.moveCursor();
  }

  axis(width, floor) {
    const perPixel = this.binSpan / this.binWidth;
    const step = roundSpan(90 * perPixel);
    const nodes = [svg("line", { class: "axis", x1: 0, x2: width, y1: floor + 0.5, y2: floor + 0.5 })];
    for (let index = 0; index * step / perPixel < width - 30; ++index) {
      const x = index * step / perPixel;
      const label = svg("text", { x: x + 3, y: floor + 12 });
      label.append(durationText(index * step));
      nodes.push(svg("line", { class: "axis", x1: x, x2: x, y1: 0, y2: floor + 12 }), label);
    }
    return nodes;
  }

  moveCursor() {
    const x = this.chosen ? this.chosen.time / this.binSpan * this.binWidth : 0;
    setAttributes(this.cursor, { x1: x, x2: x, visibility: this.chosen ? "visible" : "hidden" });
  }

  /** Marks the bin under the pointer, or the bins that it has been dragged over. */
  point(index) {
    const bin = this.bins[index];
    const [first, last] = bin ? [this.dragStart ?? index, index].sort((a, b) => a - b) : [0, -1];
    setAttributes(this.span, { x: first * this.binWidth, width: (last + 1 - first) * this.binWidth });
    byId("plot-reading").textContent = !bin ? "" : `at ${this.startOf(index)} s: ${counted(bin.all, "packet")}, `
      + sizeText(bin.octets) + (bin.drops ? `, ${grouped(bin.drops)} dropped` : "");
  }
}
