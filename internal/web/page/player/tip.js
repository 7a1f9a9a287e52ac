// Tip tells what is under the pointer: an edge with its weight, or a vertex.
class Tip {
  constructor(drawing) {
    Object.assign(this, {drawing, node: byId('tip')});
    const pointAt = pointer => {
      this.pointer = pointer;
      this.draw();
    };
    for (const type of ['pointermove', 'pointerdown']) drawing.node.addEventListener(type, event => pointAt(drawing.view.pointer(event)));
    // A finger leaves when it is lifted, and only then can the tip be read.
    drawing.node.addEventListener('pointerleave', event => event.pointerType === 'touch' || pointAt(undefined));
  }

  draw() {
    const {drawing, node} = this, {scene} = drawing, {edge, vertex} = this.pointer ? this.pick() : {};
    node.hidden = edge === undefined && vertex === undefined;
    drawing.trace('pointed', edge === undefined ? [] : [edge]);
    if (node.hidden) return;
    const [name, detail] = edge === undefined ? [[scene.names[vertex]], scene.placeText?.(vertex)] : [edgeLabel(scene, edge), scene.weightText(edge)];
    node.replaceChildren(html('b', {}, ...edgeWords(name)), detail ?? '');
    const [x, y] = this.pointer, above = y - node.offsetHeight - 12;
    node.style.left = `${clamp(x - node.offsetWidth / 2, 0, drawing.view.size[0] - node.offsetWidth)}px`;
    node.style.top = `${above < 0 ? y + 22 : above}px`;
  }

  // pick prefers the forest among parallel edges, and a vertex unless that would hide most of an edge.
  pick() {
    const {timeline, moved, pixels, scene: {ends}} = this.drawing;
    const edges = [...timeline.members(FOREST), ...moved, ...timeline.members(EDGES)];
    const edge = nearest(edges, e => this.distance(ends[2 * e], ends[2 * e + 1]), 8);
    const [u, v] = [ends[2 * edge], ends[2 * edge + 1]];
    const reach = edge === undefined ? 8 : Math.min(7, Math.hypot(pixels[2 * u] - pixels[2 * v], pixels[2 * u + 1] - pixels[2 * v + 1]) / 4);
    const vertex = nearest(timeline.members(VERTICES), w => this.distance(w, w), reach);
    return vertex === undefined ? {edge} : {vertex};
  }

  // distance is that from the pointer to the line between two vertices.
  distance(u, v) {
    const {pixels} = this.drawing;
    const x = this.pointer[0] - pixels[2 * u], y = this.pointer[1] - pixels[2 * u + 1];
    const dx = pixels[2 * v] - pixels[2 * u], dy = pixels[2 * v + 1] - pixels[2 * u + 1];
    const part = clamp((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    return Math.hypot(x - part * dx, y - part * dy);
  }
}

// nearest finds the item at the least distance within reach. A later item must be visibly nearer to win.
function nearest(items, distance, reach) {
  let best;
  for (const item of items) {
    const d = distance(item);
    if (d < reach) [best, reach] = [item, d - 0.01];
  }
  return best;
}
