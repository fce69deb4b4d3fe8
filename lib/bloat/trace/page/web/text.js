// Elements and wording. Whatever comes from a packet enters the document only as a text node.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

const span = (className, ...children) => element("span", className, ...children);

function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

const grouped = new Intl.NumberFormat("en").format;
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
const rounded = (number) => String(Number(number.toPrecision(3)));

function sizeText(octets) {
  if (octets < 1e3) return `${octets} B`;
  return octets < 1e6 ? `${rounded(octets / 1e3)} kB` : `${rounded(octets / 1e6)} MB`;
}

function durationText(seconds) {
  const units = [[86400, "d"], [3600, "h"], [60, "min"], [1, "s"], [1e-3, "ms"], [1e-6, "µs"]];
  const [size, name] = units.find(([size]) => Math.abs(seconds) >= size) ?? [1e-9, "ns"];
  return seconds === 0 ? "0" : `${rounded(seconds / size)} ${name}`;
}

/** As many decimals as fit in ten columns. */
const secondsText = (seconds) => seconds.toFixed(6).slice(0, Math.max(10, seconds.toFixed(0).length));

function dateText({ seconds, nanoseconds }) {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return `${seconds} s after 1970`;
  const fraction = String(nanoseconds).padStart(9, "0").replace(/000$/, "");
  return `${date.toISOString().slice(0, -5).replace("T", " ")}.${fraction} UTC`;
}

/** One character for each octet, with a dot for those that are not printable ASCII. */
const asciiText = (octets) => octets.replace(/[^ -~]/g, "·");

/** Escapes what would control or reorder the text around it. */
function visibleText(text) {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0"));
}

/** The class that colours a protocol's name. Each name always has the same. */
function hueOf(name) {
  const usual = { tcp: 0, udp: 1, ip: 4, ipv6: 4, dns: 2, arp: 3, icmp: 5, icmpv6: 5, http: 4, tls: 2 };
  const sum = [...name].reduce((total, letter) => total + letter.charCodeAt(0), 0);
  return `hue-${Object.hasOwn(usual, name) ? usual[name] : sum % 6}`;
}
