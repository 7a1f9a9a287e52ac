const MOST_NAMED = 4;
const GLOBE_RADIUS = 6371008.8;

// Film is a run as the page has it: its stops as the frames of a timeline, and its positions or costs at any time.
class Film {
  constructor(data) {
    this.data = data;
    this.isTrack = data.width > 1;
    this.times = data.stops.map(stop => stop.t);
    // stays has for each vertex the indexes of the stops at which it comes and goes, by turns.
    this.stays = data.names.map(() => []);
    const inForest = new Uint8Array(data.ends.length / 2);
    let vertices = 0, edges = 0;
    this.frames = data.stops.map(({t, kind = 'swap', forest = [], links = [], vertices: moved = [], figures}, index) => {
      const entered = forest.filter(e => !inForest[e]), left = forest.filter(e => inForest[e]);
      const arrived = moved.filter(v => this.stays[v].length % 2 === 0), departed = moved.filter(v => this.stays[v].length % 2 === 1);
      for (const e of forest) inForest[e] ^= 1;
      for (const v of moved) this.stays[v].push(index);
      vertices += arrived.length - departed.length;
      edges += entered.length - left.length;
      const edgeList = list => named(list, e => edgeLabel(data, e)), vertexList = list => named(list, v => [data.names[v]]);
      // A gap in the steps tells a timeline that the forest is unknown in between.
      return {
        step: data.whole ? index : 2 * index, index, t, kind, figures, toggles: [forest, links, moved],
        vertices: figures?.vertices ?? vertices, components: figures?.components ?? vertices - edges,
        in: edgeList(entered), out: edgeList(left), arrived: vertexList(arrived), departed: vertexList(departed),
      };
    });
  }

  // value is the position of a vertex of a track, or the cost of an edge of a series, as a list.
  value(subject, t) {
    const path = this.data.paths[subject], stride = this.data.width + 1;
    let low = 0, high = path.length / stride - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.times[path[middle * stride]] <= t) low = middle; else high = middle - 1;
    }
    const from = low * stride, to = from + stride, value = path.slice(from + 1, to);
    if (to >= path.length) return value;
    const part = clamp(share(t, [this.times[path[from]], this.times[path[to]]]), 0, 1);
    return value.map((x, i) => between(part, [x, path[to + 1 + i]]));
  }

  // waypoints lists every position at which a vertex of a track turns.
  * waypoints() {
    const stride = this.data.width + 1;
    for (const path of this.data.paths) {
      for (let i = 0; i < path.length; i += stride) yield path.slice(i + 1, i + stride);
    }
  }

  // weigh gives an edge's weight. For a track it can use positions that are already known.
  weigh(edge, t, position = v => this.value(v, t)) {
    if (!this.isTrack) return this.value(edge, t)[0];
    const a = position(this.data.ends[2 * edge]), b = position(this.data.ends[2 * edge + 1]);
    const distance = Math.hypot(a[0] - b[0], a[1] - b[1], (a[2] ?? 0) - (b[2] ?? 0));
    return this.data.globe ? 2 * GLOBE_RADIUS * Math.asin(Math.min(distance / (2 * GLOBE_RADIUS), 1)) : distance;
  }

  // longer compares two weights, which in a maximum forest is done in reverse.
  longer(a, b) { return this.data.maximum ? a < b : a > b; }

  // groups is their number at a time, or undefined without a threshold.
  groups(t) {
    const {groups} = this.data;
    return groups?.[Math.max(lastUpTo(groups, g => g.t, t), 0)].groups;
  }
}

// named counts a list and names its first few, or is undefined if that is empty.
function named(list, label) {
  return list.length ? {count: list.length, names: list.slice(0, MOST_NAMED).map(label)} : undefined;
}

// FilmTimeline is a timeline that also knows, at its time, where the vertices are and what the forest's edges weigh.
class FilmTimeline extends Timeline {
  constructor(film, clock, changed) {
    super({...film.data, frames: film.frames}, () => {
      // A sampled film stays at one stop for many pictures of its playing.
      const moved = this.surveyed?.index !== this.index || this.surveyed.t !== this.t;
      this.surveyed = {index: this.index, t: this.t};
      if (moved) this.survey();
      changed(moved);
    });
    Object.assign(this, {film, clock, positions: [], speed: 1});
  }

  suitsTime() { return this.timePasses; }
  get milliseconds() { return clamp(80 * this.film.data.frames, 15000, 60000) / this.speed; }

  slide(part) {
    if (part <= 0 || part >= 1 || !this.clock.hasTexts) super.slide(part);
    else this.seek(this.clock.nearest(between(part, this.range())));
  }

  play(part) { this.seek(between(Math.min(part, 1), this.range('t')), 't'); }

  // canWeigh is false for an edge that has left the forest, if it has gone or the page lacks its cost.
  canWeigh(edge) {
    const {isTrack, data: {ends, whole}} = this.film, {layers} = this;
    if (isTrack) return layers[VERTICES][ends[2 * edge]] && layers[VERTICES][ends[2 * edge + 1]];
    return layers[FOREST][edge] || layers[EDGES][edge] || whole && this.frame.kind === 'swap';
  }

  survey() {
    const {film, t, frame} = this, {threshold} = film.data;
    this.present = this.members(VERTICES);
    if (film.isTrack) for (const v of this.present) this.positions[v] = film.value(v, t);
    let weight = 0, longest = null;
    this.longestEdge = undefined;
    this.beyond = [];
    for (const edge of this.members(FOREST)) {
      const w = film.weigh(edge, t, v => this.positions[v]);
      weight += w;
      if (longest === null || film.longer(w, longest)) [longest, this.longestEdge] = [w, edge];
      if (threshold !== null && film.longer(w, threshold)) this.beyond.push(edge);
    }
    const finite = x => (Number.isFinite(x) ? x : null);
    this.figures = t === frame.t && frame.figures ? frame.figures : {weight: finite(weight), longest: finite(longest)};
  }
}
