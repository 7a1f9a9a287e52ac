// What the page says, as text and nodes. Each name is isolated, so that its script's direction stays its own.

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

// latestWords tells what made a frame.
function latestWords(frame) {
  if (frame.cause === 'start') return [frame.costs ? 'The forest with the best first cost.' : 'The first forest.'];
  if (frame.cause === 'advance') return [`The clock advances to ${frame.t}.`];
  if (frame.costs) return [...exchangeWords(frame), ` once a unit of the second cost is worth ${rounded(frame.t, 6)} of the first.`];
  if (frame.cause === 'swap') return [`At t = ${frame.t}, `, ...exchangeWords(frame), '.'];
  const verb = {add: 'adds', set: 'sets', del: 'deletes', vertex: 'adds', delvertex: 'deletes'}[frame.cause];
  const update = verb ? [` ${verb} `, ...edgeWords(frame.subject)] : [];
  return [`Line ${frame.line}`, ...update, ...(isExchange(frame) ? [': ', ...exchangeWords(frame)] : []), '.'];
}

const costsText = ({costs}) => `First cost ${rounded(costs[0])}, second cost ${rounded(costs[1])}`;

function readingText({frame, t, weight}) {
  if (frame.costs) return `Corner ${grouped(frame.step + 1)}: ${costsText(frame).toLowerCase()}`;
  return `t = ${t} · weight ${rounded(weight, t === frame.t ? 12 : 9)} · ${counted(frame.components, 'component')}`;
}

function factsText({stored, maximum, vertices, edges, swaps, exchanges, frames}) {
  const first = frames[0], last = frames.at(-1), updated = frames.some(f => f.subject);
  const forest = stored ? 'Spanning forest' : `${maximum ? 'Maximum' : 'Minimum'} spanning forest`;
  const size = `${counted(vertices, 'vertex', 'vertices')} and ${counted(edges, 'edge')}`;
  if (first.costs) return `${forest}s for two costs · ${size} · ${counted(last.step + 1, 'corner')}`;
  const span = first.t === last.t ? `at t = ${rounded(first.t)}` : `from t = ${rounded(first.t)} to ${rounded(last.t)}`;
  if (!updated) return `${forest} ${span} · ${size} · ${counted(swaps, 'swap')}`;
  return `${forest} ${span} · ${vertices ? size : 'empty'} at first · ${counted(exchanges, 'change')} of the forest`;
}

// notesText owns up to all that the page leaves out.
function notesText({frames, exchanges, names, mentioned, stored, background, unplaced}) {
  const steps = frames.at(-1).step + 1, listed = frames.filter(isExchange).length;
  return [
    frames.length < steps && `Summarised: the slider and the curve have ${grouped(frames.length)} of ${grouped(steps)} steps, each exact.`,
    listed < exchanges && `The list has ${grouped(listed)} of the ${grouped(exchanges)} changes of the forest.`,
    names.length < mentioned && `The drawing has ${grouped(names.length)} of ${grouped(mentioned)} vertices, around where the forest changes most.`,
    stored && 'The graph is a stored one, so only its forest is drawn, and changes by other clients are missing.',
    !stored && !background && 'The edges outside the forest are too many to draw.',
    unplaced > 0 && `No coordinates were given for ${counted(unplaced, 'vertex', 'vertices')}, placed here by a neighbour or below the rest.`,
  ].filter(Boolean).join(' ');
}
