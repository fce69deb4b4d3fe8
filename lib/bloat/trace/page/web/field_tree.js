// Whatever a packet's record holds, as a tree. The paths are those of bloat's JSON.

/** The members of a record that are about the packet and are no part of its frame. */
const RECORD_MEMBERS = ["summary", "dropped", "comment", "direction", "interface", "capture", "items", "binary", "before", "after"];
/** The members that the tree leaves out: the list shows them already, or only `bloat decode` needs them. */
const HIDDEN_MEMBERS = ["bloat", "number", "seconds", "nanoseconds", "attoseconds", "length", "captured", "fields_digest"];
/** The members whose value is octets in base64. */
const OCTET_MEMBERS = ["payload", "trailer", "extensions"];

const isBranch = (value) => typeof value === "object" && value !== null && Object.keys(value).length > 0;
const pathText = (path) => path.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`)).join("").slice(1);
const holdsOctets = (path) => OCTET_MEMBERS.includes(path.at(-1)) && path.slice(0, -1).every((step) => step === "inner");

/** A branch's members as [name, value, meaning]. `type_name` is no member here, but the meaning of `type`. */
function membersOf(branch) {
  const isCode = (name) => typeof branch[name] === "number";
  return Object.entries(branch)
    .filter(([name]) => !(name.endsWith("_name") && isCode(name.slice(0, -5))))
    .map(([name, value]) => [name, value, isCode(name) ? branch[`${name}_name`] : undefined]);
}

function leafText(path, value, meaning) {
  if (typeof value === "object") return "none";
  if (!holdsOctets(path)) return visibleText(meaning ? `${value} (${meaning})` : String(value));
  const octets = atob(value);
  return `${counted(octets.length, "octet")}  ${asciiText(octets.slice(0, 48))}`;
}

/** One line for a branch that is closed. */
function branchText(value) {
  if (!isBranch(value)) return typeof value === "object" ? "none" : visibleText(String(value).slice(0, 120));
  const [from, to] = [value.source ?? value.src, value.destination ?? value.dest];
  if (from !== undefined && to !== undefined) return `${branchText(from)} → ${branchText(to)}`;
  if (Object.keys(value).join() === "name,value") return `${branchText(value.name)}: ${branchText(value.value)}`;
  const named = ([name, member, meaning]) =>
    (Array.isArray(value) || name === "element" ? "" : `${name} `) + branchText(meaning ?? member);
  return membersOf(value).slice(0, 8).map(named).join(", ");
}

class FieldTree {
  /** What the user has opened or closed, by path. It holds for the next packets too. */
  toggled = new Map();
  chosenPath = "";
  nodes = [];

  constructor({ mark, keepField }) {
    Object.assign(this, { mark, keepField, node: byId("fields") });
    this.node.addEventListener("keydown", (event) => this.press(event));
    this.node.addEventListener("click", (event) => {
      const node = this.nodes[event.target.closest(".field")?.dataset.place];
      if (!node) return;
      if (node.isBranch) this.toggled.set(node.id, !node.isOpen);
      else if (event.detail === 2) this.filterBy(node);
      this.choose(node);
    });
  }

  show(record, protocol) {
    Object.assign(this, { record, protocol });
    this.draw();
  }

  choose(node) {
    this.chosenPath = node.id;
    this.draw();
    this.node.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  filterBy({ id, path, value }) {
    if (!holdsOctets(path)) this.keepField(typeof value === "object" ? id : `${id} == ${quoted(value)}`);
  }

  press(event) {
    const place = this.nodes.findIndex((node) => node.id === this.chosenPath);
    const moved = movedPlace(event, place, this.nodes.length, 10);
    if (moved !== undefined) return this.choose(this.nodes[moved]);
    const node = this.nodes[place];
    if (!node || event.altKey || !["Enter", "ArrowLeft", "ArrowRight"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Enter") return this.filterBy(node);
    const opens = event.key === "ArrowRight";
    if (node.isBranch && node.isOpen !== opens) {
      this.toggled.set(node.id, opens);
      this.choose(node);
    } else if (!opens || node.isBranch) {
      this.choose(opens ? this.nodes[place + 1] : node.parent ?? node);
    }
  }

  /** Lists a member and, if it is open, all below it. The innermost protocol and its lists start open. */
  collect(parent, name, value, meaning) {
    const path = [...(parent?.path ?? []), name];
    const id = pathText(path);
    const startsOpen = name === this.protocol || name === "inner" || (Array.isArray(value) && path.at(-2) === this.protocol);
    const isOpen = this.toggled.get(id) ?? startsOpen;
    const node = { parent, path, id, value, meaning, isBranch: isBranch(value), isOpen };
    this.nodes.push(node);
    if (node.isBranch && isOpen) for (const member of membersOf(value)) this.collect(node, ...member);
  }

  draw() {
    this.nodes = [];
    const members = Object.entries(this.record ?? {}).filter(([name]) => !HIDDEN_MEMBERS.includes(name));
    for (const member of members) this.collect(undefined, ...member);
    this.node.removeAttribute("aria-activedescendant");
    this.node.replaceChildren(...this.nodes.map((node, place) => this.line(node, place)));
    this.mark(this.nodes.find((node) => node.id === this.chosenPath)?.path);
  }

  line({ id, path, value, meaning, isBranch: opens, isOpen }, place) {
    const name = path.at(-1);
    const isLayer = opens && path.slice(0, -1).every((step) => step === "inner") && !RECORD_MEMBERS.includes(name);
    const line = element("div", "field",
      span(isLayer ? `protocol ${hueOf(name)}` : "faint", visibleText(name)),
      span("", opens ? (isOpen ? "" : branchText(value)) : leafText(path, value, meaning)));
    line.style.setProperty("--depth", path.length - 1);
    if (opens) line.setAttribute("aria-expanded", isOpen);
    if (id === this.chosenPath) this.node.setAttribute("aria-activedescendant", `field-${place}`);
    return setAttributes(line, {
      id: `field-${place}`, role: "treeitem", "aria-level": path.length,
      "aria-selected": id === this.chosenPath, "data-place": place,
    });
  }
}
