// Viewport is the part of a plane that the drawing shows, and zooms and pans it. In the plane, y points down.
class Viewport {
  constructor(node, changed) {
    Object.assign(this, {node, changed});
    new ResizeObserver(() => this.measure()).observe(node);
    byId('zoom-in').onclick = () => this.zoomBy(1.6);
    byId('zoom-out').onclick = () => this.zoomBy(1 / 1.6);
    byId('zoom-fit').onclick = () => this.reset();
    node.onkeydown = event => this.press(event);
    node.onpointermove = event => event.buttons === 1 && this.pan(event.movementX, event.movementY);
    node.ondblclick = event => this.zoomAt(event, 2);
    node.onwheel = event => event.ctrlKey && this.zoomAt(event, Math.exp(-clamp(event.deltaY, -30, 30) / 100));
  }

  // fit shows all of the bounds, a range for each axis, within a margin of so many pixels.
  fit(bounds, margin) {
    Object.assign(this, {bounds, margin});
    this.reset();
  }

  reset() {
    this.zoom = 1;
    this.centre = this.bounds.map(range => between(0.5, range));
    this.measure();
  }

  measure() {
    this.size = [this.node.clientWidth, this.node.clientHeight];
    const scales = this.bounds.map(([low, high], axis) => Math.max(this.size[axis] - 2 * this.margin, 1) / (high - low));
    const scale = Math.min(...scales);
    this.scale = this.zoom * (Number.isFinite(scale) ? scale : 1);
    this.node.classList.toggle('zoomed', this.zoom > 1);
    this.changed();
  }

  // pixel and coordinate undo each other, but that a pixel is rounded to a tenth.
  pixel(x, axis) { return Math.round(10 * ((x - this.centre[axis]) * this.scale + this.size[axis] / 2)) / 10; }
  coordinate(pixel, axis) { return (pixel - this.size[axis] / 2) / this.scale + this.centre[axis]; }

  // pointer is the pixel of an event.
  pointer(event) {
    const box = this.node.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  // zoomBy keeps still the point at an offset from the centre.
  zoomBy(factor, offset = [0, 0]) {
    const zoom = clamp(this.zoom * factor, 1, 500);
    if (zoom === 1) return this.reset();
    this.centre = this.centre.map((c, axis) => c + offset[axis] / this.scale * (1 - this.zoom / zoom));
    this.zoom = zoom;
    this.measure();
  }

  zoomAt(event, factor) {
    event.preventDefault();
    this.zoomBy(factor, this.pointer(event).map((pixel, axis) => pixel - this.size[axis] / 2));
  }

  pan(...pixels) {
    if (this.zoom === 1) return;
    this.centre = this.centre.map((c, axis) => clamp(c - pixels[axis] / this.scale, ...this.bounds[axis]));
    this.measure();
  }

  press(event) {
    const shift = {ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60]}[event.key];
    const factor = {'+': 1.6, '=': 1.6, '-': 1 / 1.6}[event.key];
    if (event.ctrlKey || event.metaKey || !shift && !factor) return;
    event.preventDefault();
    if (shift) this.pan(...shift); else this.zoomBy(factor);
  }
}

// boundsOf gives the range on each axis of a flat list of x and y.
const boundsOf = points => [0, 1].map(axis => extent(points.filter((_, i) => i % 2 === axis)) ?? [0, 0]);
