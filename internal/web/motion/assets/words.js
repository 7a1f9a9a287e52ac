// Words is what the page says of a series or a track.
class Words {
  constructor(film, clock) {
    const {data} = film;
    Object.assign(this, {film, data, clock});
    this.weightName = film.isTrack ? 'distance' : data.columns.weight || 'weight';
    this.totalName = film.isTrack ? 'total length' : `total ${this.weightName}`;
    this.longestName = data.maximum ? 'weakest link' : 'longest edge';
    this.peakName = data.maximum ? 'low' : 'peak';
    this.axisName = data.globe ? 'metres' : this.weightName;
    this.timeName = data.columns.time || 'time';
    this.vertexNouns = film.isTrack ? ['object'] : ['vertex', 'vertices'];
  }

  time(t) { return this.clock.hasTexts ? this.clock.write(t) : `t = ${this.clock.write(t)}`; }
  readTime(text) { return this.clock.read(text); }

  // amount writes a weight. A length gets no digit that the rounding of the page's positions could have changed.
  amount(x, digits = 6) {
    const {grain, globe} = this.data;
    if (x === null || !Number.isFinite(x)) return rounded(null);
    const known = grain ? Math.round(x / (10 * grain)) * 10 * grain : x;
    return rounded(Number.isFinite(known) ? known : x, digits) + (globe ? '\u00a0m' : '');
  }

  edgeWeight(edge, t) { return `${this.weightName} ${this.amount(this.film.weigh(edge, t), 5)}`; }

  reading({frame, t, figures}) {
    const groups = this.film.groups(t);
    return [
      !this.data.timeless && this.time(t),
      counted(frame.vertices, ...this.vertexNouns),
      frame.components > 1 && counted(frame.components, 'component'),
      groups !== undefined && counted(groups, 'group'),
      `${this.totalName} ${this.amount(figures.weight)}`,
      frame.vertices > frame.components && `${this.longestName} ${this.amount(figures.longest)}`.replaceAll(' ', '\u00a0'),
    ].filter(Boolean).join(' · ');
  }

  // happenings tells what a stop changed, or is empty.
  happenings(frame) {
    const clause = (list, tone, stem) => list && [listWords(list, tone), ` ${stem}${list.count === 1 ? 's' : ''}`];
    const comings = [clause(frame.arrived, 'good', 'arrive'), clause(frame.departed, 'bad', 'depart')];
    const net = frame.in && [`${counted(frame.in.count, 'edge')} ${frame.in.count === 1 ? 'is' : 'are'} new since the last stop`];
    const clauses = [...comings, this.data.whole ? isExchange(frame) && exchangeWords(frame) : net].filter(Boolean);
    return clauses.flatMap((words, i) => (i ? ['; ', ...words] : words));
  }

  latest(frame) {
    if (frame.index === 0) return [this.data.frames > 1 ? 'The first frame.' : ''];
    const happenings = this.happenings(frame);
    return happenings.length ? [`At ${this.time(frame.t)}, `, ...happenings, '.'] : [`At ${this.time(frame.t)}, the forest stays the same.`];
  }

  isListed(frame) { return frame.index > 0 && Boolean(frame.in || frame.arrived || frame.departed || this.data.whole && frame.out); }

  row(frame) {
    const isPair = frame.kind === 'swap' && this.data.whole && frame.in?.count === 1;
    const kind = frame.kind === 'swap' ? 'between frames' : 'at a frame';
    return {when: this.time(frame.t), total: isPair ? this.edgeWeight(frame.toggles[FOREST][0], frame.t) : kind, what: this.happenings(frame)};
  }

  get facts() {
    const {maximum, globe, width, timeless, mentioned, links, frames, answers} = this.data, {times, isTrack} = this.film;
    const forest = isTrack ? `Minimum spanning tree${globe ? ' on the globe' : width === 3 ? ' in space' : ''}` : `${maximum ? 'Maximum' : 'Minimum'} spanning forest`;
    const size = counted(mentioned, ...this.vertexNouns) + (isTrack ? '' : ` and ${counted(links, 'link')}`);
    if (timeless) return `${forest} · ${size}`;
    if (frames === 1) return `${forest} at ${this.time(times[0])} · ${size}`;
    const span = `from ${this.time(times[0])} to ${this.clock.write(times.at(-1))}`;
    return [`${forest} ${span}`, size, counted(frames, 'frame'), answers && counted(answers.swaps, 'swap')].filter(Boolean).join(' · ');
  }

  // notes owns up to all that the page leaves out.
  get notes() {
    const {whole, frames, names, mentioned, background, unplaced} = this.data, {isTrack} = this.film, shown = this.clock.frameTimes.length;
    const sample = shown < frames ? `${grouped(shown)} of the ${grouped(frames)} frames` : 'each frame';
    const where = isTrack ? 'those that start nearest the middle' : 'around where the forest changes most';
    return [
      !whole && frames > 1 && `Sampled: the drawing stops at ${sample} and at the ${this.peakName}, and leaves out the swaps in between. Each forest shown is exact, and the curves cover the whole run.`,
      names.length < mentioned && `The drawing has ${grouped(names.length)} of ${counted(mentioned, ...this.vertexNouns)}, ${where}.`,
      !isTrack && !background && 'The links outside the forest are too many to draw.',
      unplaced > 0 && `No coordinates were given for ${counted(unplaced, 'vertex', 'vertices')}, placed here by a neighbour or below the rest.`,
    ].filter(Boolean).join(' ');
  }

  get peak() {
    const [t, length] = this.data.answers.peak;
    return `${capitalised(this.peakName)} ${this.amount(length, 5)} at ${this.time(t)}`;
  }

  get ranges() {
    const {answers, threshold, maximum} = this.data;
    if (!answers?.ranges || this.data.frames === 1) return '';
    const [half, most, nearlyAll] = answers.ranges.map(x => this.amount(x, 4));
    const ranges = `At ${maximum ? 'least' : 'most'} ${half} for 50% of the time, ${most} for 90%, ${nearlyAll} for 99%.`;
    // Only all of the time reads as 100%.
    const percent = answers.connected < 1 ? Math.min(100 * answers.connected, 99.9) : 100;
    return threshold === null ? ranges : `${ranges} One group for ${rounded(percent, 3)}%.`;
  }
}
