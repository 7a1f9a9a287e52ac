// What every player says, as text and nodes. Each name is isolated, so that its script's direction stays its own.

function edgeWords([u, v, key]) {
  return [html('bdi', {}, u), ...(v === undefined ? [] : [' – ', html('bdi', {}, v)]), ...(key ? [' (key ', html('bdi', {}, key), ')'] : [])];
}

function listWords({count, names}, tone) {
  const rest = count > names.length ? ` and ${grouped(count - names.length)} more` : '';
  return html('span', {class: tone}, ...names.flatMap((name, i) => [i ? ', ' : '', html('span', {class: 'edge'}, ...edgeWords(name))]), rest);
}

function exchangeWords(frame) {
  const verb = (list, stem) => ` ${stem}${list.count === 1 ? 's' : ''}`;
  if (!frame.out) return [listWords(frame.in, 'good'), verb(frame.in, 'enter')];
  if (!frame.in) return [listWords(frame.out, 'bad'), verb(frame.out, 'leave')];
  return [listWords(frame.in, 'good'), verb(frame.in, 'replace'), ' ', listWords(frame.out, 'bad')];
}

const isExchange = frame => Boolean(frame.in || frame.out);

// edgeLabel is the ends and any key of an edge of a scene.
const edgeLabel = ({names, ends, keys}, edge) => [names[ends[2 * edge]], names[ends[2 * edge + 1]], keys[edge]];

const capitalised = text => text.replace(/^./u, letter => letter.toUpperCase());

// eyeTime rounds a time to five digits of itself or of the run's span, whichever is finer. It
// keeps all whole digits, and any more that it takes to tell the time from its neighbours.
function eyeTime(t, span, neighbours = []) {
  if (t === 0) return '0';
  const order = x => Math.floor(Math.log10(Math.abs(x)));
  let digits = 5 + Math.max(order(t) - order(span || t), 0);
  if (Math.abs(t) < 1e15) digits = Math.max(digits, order(t) + 1);
  const short = x => Number(x.toPrecision(Math.min(digits, 17)));
  while (digits < 17 && neighbours.some(other => other !== t && short(other) === short(t))) digits++;
  return String(short(t));
}

// showHeader fills the header, and hides the parts that have nothing to say.
function showHeader(texts) {
  document.title = `${texts.title} · kmst`;
  for (const [id, text] of Object.entries(texts)) Object.assign(byId(id), {textContent: text, hidden: !text});
}
