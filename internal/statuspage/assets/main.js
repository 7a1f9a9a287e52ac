const REFRESH_MS = 1000, PATIENCE_MS = 8000;
// The figure of a rate is its mean over so many samples.
const MEAN_SAMPLES = 5;

const rateTiles = {}, graphTiles = new Map();
let shownMembers;

function memberRow(member, allEdges, led) {
  const state = [member.alive ? (member.draining ? 'draining' : 'up') : 'down', ...(member.diskFull ? ['disk full'] : [])].join(', ');
  const part = `${(100 * member.edges / Math.max(allEdges, 1)).toFixed(0)}%`, bar = html('div');
  bar.style.width = part;
  return html('tr', {class: member.leader ? 'leader' : ''},
    html('td', {}, member.address),
    html('td', {}, member.leader ? 'leader' : member.voter ? 'voter' : 'worker'),
    html('td', {class: state === 'up' ? 'good' : 'bad'}, state),
    ...[member.clusters, member.edges].map(n => html('td', {class: 'number'}, led ? grouped(n) : '–')),
    html('td', {class: 'load'}, html('div', {class: 'track', role: 'img', 'aria-label': part, title: part}, bar)));
}

function showMembers(members, led) {
  if (shownMembers === JSON.stringify(members)) return;
  shownMembers = JSON.stringify(members);
  const allEdges = members.reduce((sum, m) => sum + m.edges, 0);
  byId('members').replaceChildren(...members.map(m => memberRow(m, allEdges, led)));
}

function showRates({rates = [], moves}, span) {
  const sum = (samples, field) => samples.reduce((total, rate) => total + rate[field], 0);
  const latest = rates.slice(-MEAN_SAMPLES), seen = rates.filter(rate => rate.ago <= span);
  for (const field of ['operations', 'swaps', 'commits']) {
    const mean = latest.length ? sum(latest, field) / sum(latest, 'seconds') : 0;
    const points = seen.map(rate => [rate.ago, rate[field] / rate.seconds]);
    rateTiles[field].show(`${rounded(mean, 3)}/s`, `${grouped(sum(seen, field))} in the last ${duration(span)}`, points, span, true);
  }
  const last = rates.findLast(rate => rate.moves > 0);
  const detail = last ? `Under this leader; ${grouped(last.moves)} moved ${duration(last.ago)} ago` : 'Under this leader';
  rateTiles.moves.show(grouped(moves), detail, seen.map(rate => [rate.ago, rate.moves]), span, true);
}

function showGraph(tile, {t, vertices, edges, swaps, weights = []}, span) {
  // A weight holds until the next sample.
  const points = weights.flatMap(({ago, weight}, i) => [[ago, weight], [weights[i + 1]?.ago ?? 0, weight]]);
  const detail = `t = ${rounded(t, 9)} · ${counted(vertices, 'vertex', 'vertices')} · ${counted(edges, 'edge')} · ${counted(swaps, 'swap')}`;
  tile.show(weights.length ? rounded(weights.at(-1).weight) : '…', detail, points, span, false);
}

function showGraphs({graphs = [], graphCount}, span) {
  const key = graph => `${graph.id} ${graph.name}`, keys = graphs.map(key);
  if (keys.join() !== [...graphTiles.keys()].join()) {
    graphTiles.clear();
    for (const graph of graphs) graphTiles.set(key(graph), new Tile(graph.name));
    byId('graphs').replaceChildren(...[...graphTiles.values()].map(tile => tile.node));
  }
  for (const graph of graphs) showGraph(graphTiles.get(key(graph)), graph, span);
  retell(byId('graphs-note'), graphCount === 0 ? 'No graph is stored. A command with --server and --graph NAME stores one.'
    : graphs.length < graphCount ? `These are the ${graphs.length} that changed last, of ${grouped(graphCount)}.` : '');
}

function show(overview) {
  const {members} = overview, leader = members.find(m => m.leader);
  const up = `${members.filter(m => m.alive).length} of ${counted(members.length, 'node')} up`;
  byId('main').hidden = false;
  byId('led').hidden = !leader;
  retell(byId('facts'), leader ? `${up} · led by ${leader.address} for ${duration(overview.led)} · ${counted(overview.graphCount, 'graph')}` : up);
  complain(leader ? '' : 'There is no leader, so this is one node’s view, and no graph can be used.', false);
  showMembers(members, Boolean(leader));
  if (!leader) return;
  const span = clamp(60 * Math.ceil(overview.led / 60), 60, overview.window);
  showRates(overview, span);
  showGraphs(overview, span);
}

function complain(text, stale) {
  retell(byId('trouble'), text);
  byId('trouble').hidden = !text;
  byId('main').classList.toggle('stale', stale);
}

async function fetchOverview() {
  // A relative address would inherit any password in the page's own, which fetch refuses.
  const response = await fetch(`${location.origin}${location.pathname}/data`, {signal: AbortSignal.timeout(PATIENCE_MS)});
  if (response.ok) return response.json();
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.message ?? `status ${response.status}`);
}

async function refresh() {
  const overview = await fetchOverview().catch(error => complain(`No news from ${location.host}: ${error.message}. Trying again.`, true));
  setTimeout(() => requestAnimationFrame(refresh), REFRESH_MS); // a hidden page gets no frames, and so asks nothing
  if (!overview) return;
  show(overview);
  retell(byId('source'), `From ${location.host} at ${new Date().toLocaleTimeString()}`);
}

function main() {
  document.title = `${location.host} · kmst`;
  for (const [field, title] of Object.entries({operations: 'Operations', swaps: 'Swaps', commits: 'Commits', moves: 'Cluster moves'})) {
    rateTiles[field] = new Tile(title);
    byId('rates').append(rateTiles[field].node);
  }
  refresh();
}
