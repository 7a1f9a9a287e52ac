// The table of nodes, and the sentence on how many more may fail. A figure that is not known arrives as null.

const UNKNOWN = 'unknown';
const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];

// bytesText rounds a size to a unit in which it has at most three digits before the point.
function bytesText(bytes) {
  if (bytes === null) return UNKNOWN;
  let size = bytes, unit = 0;
  while (size >= 999.5) {
    size /= 1024;
    unit++;
  }
  return `${size.toFixed(size < 9.95 && unit > 0 ? 1 : 0)}\u00a0${BYTE_UNITS[unit]}`;
}

function lagText({role, lag}) {
  if (role === 'worker') return '–';
  return lag === null ? UNKNOWN : grouped(lag);
}

function memoryText({memory, memory_budget: budget}) {
  return memory === null && budget === null ? UNKNOWN : `${bytesText(memory)} of ${bytesText(budget)}`;
}

function diskText({disk_used: used, disk_free: free}) {
  return used === null ? UNKNOWN : `${bytesText(used)}\u00a0used, ${bytesText(free)}\u00a0free`;
}

// A narrow window has no head to the table, and shows each figure's label beside it.
function figureCell(label, text, kind) {
  return html('td', {class: text === UNKNOWN ? `${kind} muted` : kind, 'data-label': label}, text);
}

function memberRow(member, allEdges, led) {
  const part = `${(100 * member.edges / Math.max(allEdges, 1)).toFixed(0)}%`, bar = html('div');
  bar.style.width = part;
  return html('tr', {class: member.role},
    html('td', {}, member.address),
    html('td', {}, member.role),
    html('td', {class: member.state === 'up' ? 'good' : 'bad'}, member.state),
    figureCell('Coordinators', led ? grouped(member.coordinators) : UNKNOWN, 'number'),
    figureCell('Clusters', led ? grouped(member.clusters) : UNKNOWN, 'number'),
    figureCell('Edges', led ? grouped(member.edges) : UNKNOWN, 'number'),
    html('td', {class: 'load'}, html('div', {class: 'track', role: 'img', 'aria-label': part, title: part}, bar)),
    figureCell('Lag', lagText(member), 'number'),
    figureCell('Memory', memoryText(member), 'size'),
    figureCell('Disk', diskText(member), 'size'));
}

// showMembers replaces only the cells that have changed, so that an address can be selected while memory moves.
function showMembers(members, led) {
  const allEdges = members.reduce((sum, m) => sum + m.edges, 0);
  const rows = members.map(m => memberRow(m, allEdges, led)), body = byId('members');
  if (rows.length !== body.rows.length) {
    body.replaceChildren(...rows);
    return;
  }
  rows.forEach((row, i) => {
    const shown = body.rows[i];
    shown.className = row.className;
    [...row.cells].forEach((cell, j) => {
      if (!cell.isEqualNode(shown.cells[j])) shown.cells[j].replaceWith(cell);
    });
  });
}

function showMargin({stopped, spare, summary}) {
  retell(byId('margin'), summary);
  byId('margin').className = stopped ? 'stopped' : spare > 0 ? 'safe' : 'at-risk';
}
