// Elements and numbers. Text reaches the page only as text nodes.

const byId = id => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const grouped = n => n.toLocaleString('en-US');
const counted = (n, one, many = one + 's') => `${grouped(n)}\u00a0${n === 1 ? one : many}`;

// rounded keeps so many significant digits. A number beyond float64 arrives as null.
function rounded(x, digits = 12) {
  if (x === null) return 'out of range';
  const size = Math.abs(x);
  if (size !== 0 && (size < 1e-5 || size >= 1e15)) return x.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
  return x.toLocaleString('en-US', {maximumSignificantDigits: digits, signDisplay: 'negative'});
}

// extent is the least and the greatest of the values that are not null, or undefined.
function extent(values) {
  const known = values.filter(x => x !== null);
  return known.length ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : undefined;
}

// share and between undo each other. Neither overflows between the extremes of float64.
const share = (x, [low, high]) => (high / 2 > low / 2 ? (x / 2 - low / 2) / (high / 2 - low / 2) : 0.5);
const between = (part, [low, high]) => low * (1 - part) + high * part;
