// The layers of a frame's toggles.
const FOREST = 0, EDGES = 1, VERTICES = 2;

// lastUpTo finds the last item whose key is at most x, or -1. Keys must not fall.
function lastUpTo(items, key, x) {
  let low = 0, high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= x) low = middle + 1; else high = middle;
  }
  return low - 1;
}

// Timeline is a position in the run: a frame, and a time from that frame's on.
class Timeline {
  constructor(data, changed) {
    this.frames = data.frames;
    this.changed = changed;
    this.layers = [data.ends.length / 2, data.ends.length / 2, data.names.length].map(size => new Uint8Array(size));
    this.versions = [0, 0, 0]; // rise when a layer changes
    this.index = -1;
    // The axis is the field of a frame that the slider is even in.
    this.axis = this.frames[0].costs || !this.suitsTime() ? 'step' : 't';
  }

  get frame() { return this.frames[this.index]; }
  get atEnd() { return this.index === this.frames.length - 1; }
  range(axis = this.axis) { return [this.frames[0][axis], this.frames.at(-1)[axis]]; }
  get position() { return this.axis === 't' ? this.t : this.frame.step; }

  // milliseconds is how long it takes to play the whole run.
  get milliseconds() { return clamp(1200 * (this.frames.length - 1), 2000, 20000); }

  members(layer) {
    const flags = this.layers[layer], items = [];
    for (let item = flags.indexOf(1); item >= 0; item = flags.indexOf(1, item + 1)) items.push(item);
    return items;
  }

  get timePasses() { return this.frames[0].t < this.frames.at(-1).t; }

  // suitsTime is false if most of the steps crowd into a corner of the time.
  suitsTime() {
    const [, steps] = this.range('step');
    const at = part => share(this.frames[lastUpTo(this.frames, f => f.step, Math.ceil(part * steps))].t, this.range('t'));
    return this.timePasses && (steps < 8 || at(0.8) - at(0.2) > 0.05);
  }

  // Between two moments the weight is a straight line.
  get weight() {
    const frame = this.frame, next = this.frames[this.index + 1];
    if (this.t === frame.t) return frame.weight;
    if (frame.weight === null || next.weight === null) return null;
    return between(share(this.t, [frame.t, next.t]), [frame.weight, next.weight]);
  }

  goTo(index, t) {
    index = clamp(index, 0, this.frames.length - 1);
    while (this.index < index) this.toggle(++this.index);
    while (this.index > index) this.toggle(this.index--);
    // Where moments have been left out, the forest is known only at the frame's own time.
    const unbroken = !this.atEnd && this.frames[index + 1].step === this.frame.step + 1;
    this.t = unbroken && t > this.frame.t ? t : this.frame.t;
    this.changed();
  }

  toggle(index) {
    this.frames[index].toggles.forEach((items, layer) => {
      for (const item of items) this.layers[layer][item] ^= 1;
      this.versions[layer] += items.length;
    });
  }

  seek(x, axis = this.axis) {
    if (axis === 't') this.goTo(lastUpTo(this.frames, f => f.t, x), x);
    else this.goTo(lastUpTo(this.frames, f => f.step, Math.round(x)));
  }

  // slide seeks a part of the way. Its very start is before all that happens at the first time.
  slide(part) {
    if (part <= 0 || part >= 1) return this.goTo(part <= 0 ? 0 : Infinity);
    const [low, high] = this.range(), x = between(part, [low, high]);
    // A time gets no more digits than the slider can tell apart.
    const digits = Math.floor(Math.log10(Math.abs(x))) - Math.floor(Math.log10(high / 1000 - low / 1000)) + 1;
    this.seek(this.axis === 't' ? Number(x.toPrecision(clamp(digits, 1, 17) || 17)) : x);
  }

  // play is slide for each picture of a run that is being played.
  play(part) { this.slide(part); }

  // step goes by whole frames. From between two, one step back is to the earlier.
  step(count) { this.goTo(this.index + count + (count < 0 && this.t > this.frame.t ? 1 : 0)); }
}
