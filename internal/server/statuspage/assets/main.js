const REFRESH_MS = 1000, PATIENCE_MS = 8000;
// The figure of a rate is its mean over so many samples.
const MEAN_SAMPLES = 5;

const rateTiles = {}, graphTiles = new Map();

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

function showGraph(tile, {name, t, vertices, edges, swaps, suspended, weights = []}, span) {
  // A weight holds until the next sample.
  const points = weights.flatMap(({ago, weight}, i) => [[ago, weight], [weights[i + 1]?.ago ?? 0, weight]]);
  const detail = `t = ${rounded(t, 9)} · ${counted(vertices, 'vertex', 'vertices')} · ${counted(edges, 'edge')} · ${counted(swaps, 'swap')}`;
  const weight = weights.length ? rounded(weights.at(-1).weight) : '…';
  tile.show(suspended ? 'suspended' : weight, detail, points, span, false);
  tile.warn(suspended ? `Why: ${suspended}\nAny call on it tries to build it again. To delete it: kmst drop ${name}` : '');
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
    : graphs.length < graphCount ? `These are ${graphs.length} of ${grouped(graphCount)}: any that are suspended, and those that changed last.` : '');
}

function show(overview) {
  const {members} = overview, leader = members.find(m => m.role === 'leader');
  const up = `${members.filter(m => m.alive).length} of ${counted(members.length, 'node')} up`;
  const suspended = (overview.graphs ?? []).filter(graph => graph.suspended).length;
  const stored = counted(overview.graphCount, 'graph') + (suspended ? `, ${suspended}\u00a0suspended` : '');
  byId('main').hidden = false;
  byId('led').hidden = !leader;
  retell(byId('facts'), leader ? `${up} · led by ${leader.address} for ${duration(overview.led)} · ${stored}` : up);
  complain(leader ? '' : 'There is no leader, so this is one node’s view, and no graph can be used.', false);
  showMargin(overview.margin);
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
