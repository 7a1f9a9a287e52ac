// Drawing shows a timeline's layers. The svg elements are stacked, so that a swap repaints only the forest.
class Drawing {
  constructor(data, timeline) {
    Object.assign(this, {data, timeline, node: byId('drawing')});
    this.bounds = [0, 1].map(axis => extent(data.points.filter((_, i) => i % 2 === axis)) ?? [0, 0]);
    this.reset();
    new ResizeObserver(() => this.project()).observe(this.node);
    byId('zoom-in').onclick = () => this.zoomBy(1.6);
    byId('zoom-out').onclick = () => this.zoomBy(1 / 1.6);
    byId('zoom-fit').onclick = () => this.reset();
    this.node.onkeydown = event => this.press(event);
    this.node.onpointermove = event => event.buttons === 1 && this.pan(event.movementX, event.movementY);
    this.node.ondblclick = event => this.zoomAt(event, 2);
    this.node.onwheel = event => event.ctrlKey && this.zoomAt(event, Math.exp(-clamp(event.deltaY, -30, 30) / 100));
  }

  reset() {
    this.zoom = 1;
    this.centre = this.bounds.map(range => between(0.5, range));
    this.project();
  }

  // zoomBy keeps still the point at an offset from the centre.
  zoomBy(factor, offset = [0, 0]) {
    const zoom = clamp(this.zoom * factor, 1, 500);
    if (zoom === 1) return this.reset();
    this.centre = this.centre.map((c, axis) => c + offset[axis] / this.scale * (1 - this.zoom / zoom));
    this.zoom = zoom;
    this.project();
  }

  zoomAt(event, factor) {
    const box = this.node.getBoundingClientRect();
    event.preventDefault();
    this.zoomBy(factor, [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2]);
  }

  pan(...pixels) {
    if (this.zoom === 1) return;
    this.centre = this.centre.map((c, axis) => clamp(c - pixels[axis] / this.scale, ...this.bounds[axis]));
    this.project();
  }

  press(event) {
    const shift = {ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60]}[event.key];
    const factor = {'+': 1.6, '=': 1.6, '-': 1 / 1.6}[event.key];
    if (event.ctrlKey || event.metaKey || !shift && !factor) return;
    event.preventDefault();
    if (shift) this.pan(...shift); else this.zoomBy(factor);
  }

  // project finds each vertex's pixel, and how thick a line the crowding allows.
  project() {
    const {points, names} = this.data, margin = names.length > 200 ? 10 : 34;
    this.size = [this.node.clientWidth, this.node.clientHeight];
    const spans = this.bounds.map(([low, high]) => Math.max(high - low, 1));
    this.scale = this.zoom * Math.min(...spans.map((span, axis) => Math.max(this.size[axis] - 2 * margin, 1) / span));
    this.pixels = points.map((x, i) => Math.round(10 * ((x - this.centre[i % 2]) * this.scale + this.size[i % 2] / 2)) / 10);
    this.places = names.map((_, v) => `${this.pixels[2 * v]} ${this.pixels[2 * v + 1]}`);
    this.room = this.zoom * Math.sqrt(this.size[0] * this.size[1] / Math.max(names.length, 1));
    this.node.style.setProperty('--pen', `${clamp(this.room / 14, 0.7, 3)}px`);
    this.node.style.setProperty('--dot', `${this.room < 9 && this.data.ends.length ? 0 : clamp(this.room / 7, 2, 10)}px`);
    this.node.classList.toggle('zoomed', this.zoom > 1);
    this.drawn = [];
    this.draw();
  }

  draw() {
    const {layers, versions, index} = this.timeline;
    const stale = layer => this.drawn[layer] !== versions[layer];
    const members = layer => [...layers[layer].keys()].filter(item => layers[layer][item]);
    if (stale(EDGES)) {
      const edges = members(EDGES);
      this.trace('edges', edges);
      byId('edges').style.strokeOpacity = clamp(3 * this.data.names.length / (edges.length + 1), 0.3, 1);
    }
    if (stale(FOREST)) this.trace('forest', members(FOREST));
    if (stale(VERTICES)) this.mark(members(VERTICES));
    this.drawn = [...versions];
    byId('empty').hidden = this.timeline.frame?.components !== 0;
    byId('empty').textContent = `The graph is empty.${this.timeline.atEnd ? '' : ' Press Play, or move the slider.'}`;
    const moved = index > 0 ? this.timeline.frame.toggles[FOREST] : [];
    this.trace('halo', this.room < 45 && moved.length <= 40 ? moved : []); // a few short edges would be lost in a crowd
    this.trace('entered', moved.filter(edge => layers[FOREST][edge]));
    this.trace('left', moved.filter(edge => !layers[FOREST][edge]));
  }

  trace(id, edges) {
    const {ends} = this.data;
    byId(id).setAttribute('d', edges.map(e => `M${this.places[ends[2 * e]]}L${this.places[ends[2 * e + 1]]}`).join(''));
  }

  mark(vertices) {
    const inView = vertices.filter(v => this.size.every((size, axis) => this.pixels[2 * v + axis] >= 0 && this.pixels[2 * v + axis] <= size));
    byId('vertices').setAttribute('d', inView.map(v => `M${this.places[v]}h0`).join(''));
    byId('labels').replaceChildren(...this.labels(inView.length <= this.size[0] * this.size[1] / 3000 ? inView : []));
  }

  // labels puts each name on the side of its vertex that faces outward, or else the other, unless both have a name or a dot.
  labels(vertices) {
    const [width, height] = this.size;
    const boxes = vertices.map(v => ({x: this.pixels[2 * v], y: this.pixels[2 * v + 1] + 4, half: 3, reach: 10}));
    return vertices.flatMap(v => {
      const letters = [...this.data.names[v]];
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
