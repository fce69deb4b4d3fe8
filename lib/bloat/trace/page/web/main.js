// Holds what the panes share, which is the filter's result and the chosen packet, and the keys that
// work everywhere.

function warn(text) {
  Object.assign(byId("notice"), { textContent: text, hidden: false });
}

const warnOfDamage = (error) => warn(`This page is damaged, or the browser is too old for it (${error.message}).`);

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

class Viewer {
  /** The packets that match the filter. */
  shown = [];
  chosen = undefined;
  details = undefined;
  filterRuns = 0;

  constructor(capture) {
    this.capture = capture;
    const actions = {
      choose: (packet) => this.choose(packet),
      follow: (flow) => this.setFilter(`flow ${flow.number}`),
      keepField: (text) => this.setFilter(text),
      keepSpan: (start, end) => this.keepSpan(start, end),
      mark: (path) => this.mark(path),
    };
    this.lists = new Lists(capture, actions);
    this.plot = new Plot(capture, actions);
    this.ladder = new Ladder(actions);
    this.hex = new HexView();
    this.tree = new FieldTree(actions);

    let timer;
    byId("filter").addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.applyFilter().catch(warnOfDamage), 120);
    });
    byId("follow").addEventListener("click", () => this.followChosen());
    document.addEventListener("keydown", (event) => this.press(event));
  }

  press(event) {
    if (event.ctrlKey || event.altKey || event.metaKey || byId("help").open) return;
    const clear = () => {
      this.setFilter("");
      this.lists.focus();
    };
    const leave = () => this.lists.focus();
    const keys = event.target === byId("filter") ? { Escape: clear, Enter: leave, ArrowDown: leave } : {
      Escape: clear, "/": () => byId("filter").select(), "?": () => byId("help").showModal(),
      f: () => this.followChosen(), d: () => this.chooseNextDrop(), t: switchTheme,
    };
    if (!Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  }

  followChosen() {
    if (this.chosen) this.setFilter(`flow ${this.chosen.flow.number}`);
  }

  chooseNextDrop() {
    const drops = this.shown.filter((packet) => packet.dropped);
    if (drops.length) this.choose(drops.find((packet) => packet.number > this.chosen.number) ?? drops[0]);
  }

  /** Narrows the filter to a span of time, in place of any span that it was narrowed to before. */
  keepSpan(start, end) {
    const rest = byId("filter").value.replace(/(^| and )time >= \S+ and time < \S+$/, "").trim();
    const kept = /\bor\b|\|\|/i.test(rest) && !/^\([^()]*\)$/.test(rest) ? `(${rest})` : rest;
    this.setFilter(`${kept}${kept && " and "}time >= ${start} and time < ${end}`);
  }

  setFilter(text) {
    byId("filter").value = text;
    this.applyFilter().catch(warnOfDamage);
  }

  async applyFilter() {
    const run = ++this.filterRuns;
    const report = (text, isInvalid = false) => {
      byId("matches").textContent = text;
      byId("filter").setAttribute("aria-invalid", isInvalid);
    };
    let filter;
    try {
      filter = new Filter(byId("filter").value, this.capture);
    } catch (error) {
      if (!(error instanceof FilterError)) throw error;
      return report(error.message, true);
    }
    const matches = await filter.run((share) => {
      if (run === this.filterRuns) report(`Searching, ${Math.floor(100 * share)}%`);
      return run === this.filterRuns;
    });
    if (!matches) return undefined;
    const [unseen] = matches.length ? [] : filter.unseenFields;
    const tally = byId("filter").value.trim() && `${grouped(matches.length)} of ${grouped(this.capture.packets.length)}`;
    report(unseen ? `No such field here: ${unseen}` : tally, Boolean(unseen));
    this.shown = matches;
    return this.choose(this.chosen && placeIn(matches, this.chosen) >= 0 ? this.chosen : matches[0]);
  }

  async choose(packet) {
    this.chosen = packet;
    this.lists.show(this.shown, packet);
    this.plot.show(this.shown, packet);
    this.ladder.show(packet);
    const details = packet && await loadDetails(packet).catch(warnOfDamage);
    if (packet !== this.chosen) return;
    this.details = details;
    byId("when").textContent = packet ? `packet ${packet.number}, ${dateText(packet)}` : "";
    this.tree.show(details && { summary: packet.summary, ...details.record }, packet && protocolOf(packet));
    showXml(details?.xml ?? "");
  }

  /** Shows the frame, with the octets of the field at `path` marked. */
  mark(path) {
    const { record, frame = new Uint8Array() } = this.details ?? {};
    const range = path && octetRange(record, frame, path);
    this.hex.show(frame, range);
    const isCut = record?.length > frame.length;
    const whole = isCut ? `${grouped(frame.length)} of ${grouped(record.length)} captured` : grouped(frame.length);
    const part = range?.[1] > range?.[0] ? `; ${grouped(range[1] - range[0])} marked from offset ${range[0]}` : "";
    byId("marked").textContent = record ? whole + part : "";
  }
}

function fileName() {
  const name = location.pathname.split("/").pop().replace(/\.html?$/i, "");
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

async function start() {
  document.title = byId("name").textContent = fileName() || "Packets";
  byId("theme").addEventListener("click", switchTheme);
  byId("open-help").addEventListener("click", () => byId("help").showModal());

  const capture = await loadCapture();
  if (!capture.isWhole) warn("This file is cut off, so its last packets are missing.");
  capture.flows = findFlows(capture.packets);
  const octets = capture.flows.reduce((sum, flow) => sum + flow.octets, 0);
  byId("totals").textContent = [counted(capture.packets.length, "packet"), sizeText(octets),
    capture.duration && durationText(capture.duration)].filter(Boolean).join(" · ");

  const viewer = new Viewer(capture);
  await viewer.applyFilter();
  if (document.activeElement !== byId("filter")) viewer.lists.focus();
  document.documentElement.dataset.ready = performance.now().toFixed(0);
}

start().catch(warnOfDamage);
