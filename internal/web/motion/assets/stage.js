// Stage is the drawing of a series or a track. To the forest it adds the longest edge, the edges beyond the
// threshold, and recent arrivals and departures. For a track it moves the vertices, and gives them trails and a grid.
class Stage extends Drawing {
  constructor(timeline, words) {
    const {film} = timeline, {data} = film;
    const crowd = film.isTrack ? Math.min(data.names.length, extent(film.frames.map(f => f.vertices))[1]) : undefined;
    const weightText = edge => (timeline.canWeigh(edge) ? words.edgeWeight(edge, timeline.t) : 'no longer in the forest');
    super({...data, crowd, points: data.points ?? [], weightText}, timeline);
    this.film = film;
    // An arrival or a departure stays marked for this part of the run, and a trail is twice as long.
    this.lately = (film.times.at(-1) / 2 - film.times[0] / 2) / clamp(data.frames / 8, 12, 100);
    byId('ground').prepend(svg('g', {id: 'grid'}), svg('path', {id: 'stems'}), svg('path', {id: 'trails'}));
    byId('lines').prepend(svg('path', {id: 'longest-halo'}));
    byId('lines').append(svg('path', {id: 'longest'}), svg('path', {id: 'beyond'}));
    byId('dots').prepend(svg('path', {id: 'arrived'}), svg('path', {id: 'departed'}));
    if (film.isTrack) this.offer(projectionsOf(film)); else this.fit(boundsOf(data.points));
  }

  offer(projections) {
    const choose = index => {
      this.projection = projections[index][1]();
      this.fit(this.projection.bounds, this.projection.foot ? 50 : 34);
    };
    this.scene.placeText = v => this.projection.placeText(this.timeline.positions[v]);
    choose(0);
    if (projections.length === 1) return;
    const select = html('select', {id: 'view', 'aria-label': 'View'}, ...projections.map(([name]) => html('option', {}, name)));
    select.onchange = () => choose(select.selectedIndex);
    byId('tools').prepend(select);
  }

  project() {
    if (this.projection) byId('grid').replaceChildren(...this.projection.grid(this.view));
    super.project();
  }

  // A track along a road or a canal has much less room than the view has.
  roomEach() {
    const {bounds, scale, zoom} = this.view, [width, height] = bounds.map(([low, high]) => (high - low) * scale);
    const room = Math.max(2 * Math.sqrt(width * height / this.crowd), Math.max(width, height) / this.crowd, 28 * zoom);
    return room < super.roomEach() ? room : super.roomEach();
  }

  // Names would only flicker around a moving crowd.
  hasRoomToName(vertices) { return super.hasRoomToName(this.film.isTrack ? 6 * Math.max(vertices, this.crowd / this.view.zoom ** 2) : vertices); }

  draw() {
    const {timeline, film} = this, {arrived, departed} = this.comings();
    if (film.isTrack) this.move([...timeline.present, ...departed, ...timeline.frame.toggles[VERTICES]]);
    super.draw();
    const isWhole = film.data.names.length === film.data.mentioned;
    const longest = isWhole && timeline.longestEdge !== undefined ? [timeline.longestEdge] : [];
    this.trace('longest', longest);
    this.trace('longest-halo', this.room < 20 ? longest : []);
    this.trace('beyond', timeline.beyond);
    this.ring('arrived', arrived);
    this.ring('departed', departed);
    byId('empty').textContent = 'Nothing is present at this time.';
  }

  // What the last stop exchanged is marked only while it is recent, and unless the marks would hide the forest.
  get exchanged() { return this.timeline.t - this.timeline.frame.t <= this.lately && super.exchanged.length <= 200 ? super.exchanged : []; }

  // comings lists the vertices that have lately arrived, and those that have lately departed.
  comings() {
    const {timeline: {frames, index, t}} = this, recent = new Set();
    for (let i = index; i > 0 && (i === index && t === frames[i].t || t - frames[i].t <= this.lately); i--) {
      for (const v of frames[i].toggles[VERTICES]) recent.add(v);
    }
    const flags = this.timeline.layers[VERTICES];
    return {arrived: [...recent].filter(v => flags[v]), departed: [...recent].filter(v => !flags[v])};
  }

  // since is the index of the stop at which a vertex last came or went.
  since(v) {
    const stays = this.film.stays[v];
    return stays[lastUpTo(stays, stop => stop, this.timeline.index)];
  }

  // move places vertices where they are, or where they were last seen.
  move(vertices) {
    const {timeline, film, projection} = this;
    for (const v of vertices) {
      const position = timeline.layers[VERTICES][v] ? timeline.positions[v] : film.value(v, film.times[this.since(v) - 1]);
      [this.scene.points[2 * v], this.scene.points[2 * v + 1]] = projection.flatten(position);
    }
    this.place(vertices);
    const few = timeline.present.length <= 400 ? timeline.present : [];
    byId('trails').setAttribute('d', few.map(v => this.trail(v)).join(''));
    byId('stems').setAttribute('d', projection.foot ? few.map(v => `M${this.places[v]}L${this.spot(projection.foot(timeline.positions[v]))}`).join('') : '');
  }

  spot(point) { return point.map((x, axis) => this.view.pixel(x, axis)).join(' '); }

  trail(v) {
    const {film, timeline: {t}} = this, from = Math.max(t - 2 * this.lately, film.times[this.since(v)]), parts = 10;
    const spots = Array.from({length: parts + 1}, (_, i) => this.spot(this.projection.flatten(film.value(v, between(i / parts, [from, t])))));
    return `M${spots.join('L')}`;
  }

  ring(id, vertices) {
    const r = clamp(this.room / 8, 4, 10);
    byId(id).setAttribute('d', vertices.map(v => `M${this.places[v]}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`).join(''));
  }
}
