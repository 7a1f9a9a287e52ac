// Words is what the page says of a run.
class Words {
  constructor(data) {
    this.data = data;
    this.times = [...new Set(data.frames.map(f => f.t))];
    const {weight, slope} = data.columns;
    this.weightName = weight || 'weight';
    this.costNames = [weight || 'first cost', slope || 'second cost'];
  }

  time(t) {
    const {times} = this, i = lastUpTo(times, x => x, t);
    return eyeTime(t, times.at(-1) - times[0], times.slice(Math.max(i - 1, 0), i + 2));
  }

  readTime(text) { return Number(text); }

  get timeTitle() {
    const {weight, endWeight} = this.data.columns;
    return endWeight ? `t, from ${weight || 'the weight'} at 0 to ${endWeight} at 1` : 'Time t';
  }

  costs(costs, digits) { return costs.map((cost, i) => `${this.costNames[i]} ${rounded(cost, digits)}`).join(', '); }

  // edgeWeight tells the weight at a time of an edge with a line, which is its w and its slope.
  edgeWeight(line, t) {
    if (!line) return `its ${this.weightName} is not known to this page`;
    if (this.data.frames[0].costs) return this.costs(line, 6);
    const [w, slope] = line, weight = w + slope * t;
    const trend = slope === 0 ? '' : `, slope ${rounded(slope, 6)}`;
    return `${this.weightName} ${rounded(Number.isFinite(weight) ? weight : null, 6)}${trend}`;
  }

  // latest tells what made a frame.
  latest(frame) {
    const [first, second] = this.costNames;
    if (frame.cause === 'start') return [frame.costs ? `The forest with the best ${first}.` : 'The first forest.'];
    if (frame.cause === 'advance') return [`The clock advances to ${this.time(frame.t)}.`];
    if (frame.costs) return [...exchangeWords(frame), ` once a unit of ${second} is worth ${rounded(frame.t, 6)} of ${first}.`];
    if (frame.cause === 'swap') return [`At t = ${this.time(frame.t)}, `, ...exchangeWords(frame), '.'];
    const verb = {add: 'adds', set: 'sets', del: 'deletes', vertex: 'adds', delvertex: 'deletes'}[frame.cause];
    const update = verb ? [` ${verb} `, ...edgeWords(frame.subject)] : [];
    return [`Line ${frame.line}`, ...update, ...(isExchange(frame) ? [': ', ...exchangeWords(frame)] : []), '.'];
  }

  reading({frame, t, weight}) {
    if (frame.costs) return `Corner ${grouped(frame.step + 1)}: ${this.costs(frame.costs)}`;
    return `t = ${this.time(t)} · ${this.weightName} ${rounded(weight, t === frame.t ? 12 : 9)} · ${counted(frame.components, 'component')}`;
  }

  isListed(frame) { return isExchange(frame) || Boolean(frame.costs); }

  row(frame) {
    const what = isExchange(frame) ? exchangeWords(frame) : this.latest(frame);
    if (frame.costs) return {when: `Corner ${grouped(frame.step + 1)}`, total: this.costs(frame.costs), what};
    const when = `t = ${this.time(frame.t)}${frame.line ? `, line ${frame.line}` : ''}`;
    return {when, total: `${this.weightName} ${rounded(frame.weight, 9)}`, what};
  }
}

function factsText({stored, maximum, vertices, edges, swaps, exchanges, frames}, words) {
  const first = frames[0], last = frames.at(-1), updated = frames.some(f => f.subject);
  const forest = stored ? 'Spanning forest' : `${maximum ? 'Maximum' : 'Minimum'} spanning forest`;
  const size = `${counted(vertices, 'vertex', 'vertices')} and ${counted(edges, 'edge')}`;
  if (first.costs) return `${forest}s for two costs · ${size} · ${counted(last.step + 1, 'corner')}`;
  const [from, to] = [first, last].map(f => rounded(Number(words.time(f.t)), 17));
  const span = first.t === last.t ? `at t = ${from}` : `from t = ${from} to ${to}`;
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
