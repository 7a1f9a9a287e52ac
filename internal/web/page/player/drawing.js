// Drawing shows a timeline's layers. The svg elements are stacked, so that a swap repaints only the forest.
//
// A scene has the vertices' names and points, the edges' ends and keys, and weightText(edge) for the present time.
// It may have crowd, the number of vertices to leave room for, and placeText(vertex). Call fit before draw.
class Drawing {
  constructor(scene, timeline) {
    Object.assign(this, {scene, timeline, node: byId('drawing'), pixels: [], places: [], moved: []});
    this.crowd = Math.max(scene.crowd ?? scene.names.length, 1);
    this.view = new Viewport(this.node, () => this.project());
    this.tip = new Tip(this);
  }

  fit(bounds, margin = this.crowd > 200 ? 10 : 34) { this.view.fit(bounds, margin); }

  // project follows a change of the view, and finds how thick a line the crowding allows.
  project() {
    this.room = this.roomEach();
    this.node.style.setProperty('--pen', `${clamp(this.room / 14, 0.7, 3)}px`);
    this.node.style.setProperty('--dot', `${this.room < 9 && this.scene.ends.length ? 0 : clamp(this.room / 7, 2, 10)}px`);
    this.place(this.scene.names.keys());
    if (this.timeline.frame) this.draw();
  }

  // roomEach is the side of the square of pixels that each vertex has to itself.
  roomEach() { return this.view.zoom * Math.sqrt(this.view.size[0] * this.view.size[1] / this.crowd); }

  // place finds the pixels of some vertices, which makes all that is drawn stale.
  place(vertices) {
    for (const v of vertices) {
      for (const axis of [0, 1]) this.pixels[2 * v + axis] = this.view.pixel(this.scene.points[2 * v + axis], axis);
      this.places[v] = `${this.pixels[2 * v]} ${this.pixels[2 * v + 1]}`;
    }
    this.drawn = [];
  }

  draw() {
    const {timeline} = this, {layers, versions} = timeline;
    const stale = layer => this.drawn[layer] !== versions[layer];
    if (stale(EDGES)) {
      const edges = timeline.members(EDGES);
      this.trace('edges', edges);
      byId('edges').style.strokeOpacity = clamp(3 * this.scene.names.length / (edges.length + 1), 0.3, 1);
    }
    if (stale(FOREST)) this.trace('forest', timeline.members(FOREST));
    if (stale(VERTICES)) this.mark(timeline.members(VERTICES));
    this.drawn = [...versions];
    byId('empty').hidden = timeline.frame.components !== 0;
    byId('empty').textContent = `The graph is empty.${timeline.atEnd ? '' : ' Press Play, or move the slider.'}`;
    this.moved = this.exchanged;
    this.trace('halo', this.room < 45 && this.moved.length <= 40 ? this.moved : []); // a few short edges would be lost in a crowd
    this.trace('entered', this.moved.filter(edge => layers[FOREST][edge]));
    this.trace('left', this.moved.filter(edge => !layers[FOREST][edge]));
    this.tip.draw();
  }

  // exchanged lists the edges that the last step put into the forest or took out.
  get exchanged() { return this.timeline.index > 0 ? this.timeline.frame.toggles[FOREST] : []; }

  trace(id, edges) {
    const {ends} = this.scene;
    byId(id).setAttribute('d', edges.map(e => `M${this.places[ends[2 * e]]}L${this.places[ends[2 * e + 1]]}`).join(''));
  }

  dot(id, vertices) { byId(id).setAttribute('d', vertices.map(v => `M${this.places[v]}h0`).join('')); }

  mark(vertices) {
    const {size} = this.view;
    const inView = vertices.filter(v => size.every((most, axis) => this.pixels[2 * v + axis] >= 0 && this.pixels[2 * v + axis] <= most));
    this.dot('vertices', inView);
    byId('labels').replaceChildren(...this.labels(this.hasRoomToName(inView.length) ? inView : []));
  }

  hasRoomToName(vertices) { return vertices <= this.view.size[0] * this.view.size[1] / 3000; }

  // labels puts each name on the side of its vertex that faces outward, or else the other, unless both have a name or a dot.
  labels(vertices) {
    const [width, height] = this.view.size;
    const boxes = vertices.map(v => ({x: this.pixels[2 * v], y: this.pixels[2 * v + 1] + 4, half: 3, reach: 10}));
    return vertices.flatMap(v => {
      const letters = [...this.scene.names[v]];
      const name = letters.length > 24 ? letters.slice(0, 23).join('') + '…' : letters.join('');
      const half = 3.6 * Math.min(letters.length, 24) + 2, x = clamp(this.pixels[2 * v], half, width - half);
      const sides = [this.pixels[2 * v + 1] - 11, this.pixels[2 * v + 1] + 20];
      if (sides[0] > height / 2) sides.reverse();
      const y = sides.find(y => !boxes.some(box => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < box.reach));
      if (y === undefined) return [];
      boxes.push({x, y, half, reach: 14});
      return [svg('text', {x, y}, name)];
    });
  }
}
