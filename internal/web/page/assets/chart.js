// ticks returns about so many round numbers in a range, each with its label.
function ticks([low, high], count, whole) {
  const rough = Math.max(high / count - low / count, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.8);
  const digits = Math.floor(Math.log10(Math.max(-low, high))) - Math.floor(Math.log10(step)) + 1;
  if (!(digits <= 15)) return [[low, rounded(low)]];
  const values = Array.from({length: 2 * count}, (_, i) => (Math.ceil(low / step) + i) * step);
  return values.filter(x => x <= high).map(x => [x, rounded(x, Math.max(digits, 1))]);
}

// Chart is a line in an svg element, drawn again whenever that changes size.
class Chart {
  constructor(node) {
    this.node = node;
    new ResizeObserver(() => this.draw()).observe(node);
  }

  // A series has xs and ys, in which null leaves a gap. It may have xTitle, yTitle, xRange,
  // xTicks, wholeX, fromZero, dots to mark the points, and notes: each a y, perhaps an x, and a text.
  // It leaves room for the labels of the chart that it is alignedWith, so that their x axes match.
  plot(series) {
    const {ys, fromZero, notes = []} = series;
    this.series = series;
    this.yRange = extent([...ys, ...(fromZero ? [0, 1] : []), ...notes.map(note => note.y)]);
    this.draw();
  }

  draw() {
    const {width, height} = this.node.getBoundingClientRect();
    if (!this.series || width === 0) return;
    const {xs, xTitle, yTitle, notes = [], alignedWith} = this.series;
    this.xRange = this.series.xRange ?? extent(xs);
    this.cursor = undefined;
    if (!this.xRange || !this.yRange) {
      this.node.replaceChildren(svg('text', {x: width / 2, y: height / 2, 'text-anchor': 'middle'}, 'No values in range'));
      return;
    }
    const yTicks = this.yTicks(), labels = [...yTicks, ...alignedWith?.yTicks() ?? []];
    const left = (yTitle ? 32 : 14) + 7.5 * Math.max(...labels.map(([, label]) => label.length), 1);
    this.area = {x: [left, width - 14], y: [height - (xTitle ? 46 : 28), 12]};
    this.cursor = svg('g', {class: 'cursor'});
    this.node.replaceChildren(...this.yAxis(yTicks), ...this.xAxis(width, height), ...this.line(), ...notes.map(note => this.note(note)), this.cursor);
    if (this.marked) this.mark(...this.marked);
  }

  yTicks() { return this.yRange ? ticks(this.yRange, this.node.clientHeight < 120 ? 3 : 4) : []; }

  x(value) { return between(share(value, this.xRange), this.area.x); }
  y(value) { return between(share(value, this.yRange), this.area.y); }

  yAxis(labels) {
    const [x1, x2] = this.area.x;
    const title = svg('text', {class: 'title', transform: `translate(12 ${between(0.5, this.area.y)}) rotate(-90)`, 'text-anchor': 'middle'}, this.series.yTitle ?? '');
    return [title, ...labels.flatMap(([value, label]) => [
      svg('line', {class: 'grid', x1, x2, y1: this.y(value), y2: this.y(value)}),
      svg('text', {x: x1 - 8, y: this.y(value) + 4, 'text-anchor': 'end'}, label),
    ])];
  }

  xAxis(width, height) {
    const {xTicks, xTitle = '', wholeX} = this.series;
    const labels = this.spaced(xTicks ?? ticks(this.xRange, Math.max(2, Math.floor((width - this.area.x[0]) / 70)), wholeX), width);
    const texts = labels.map(([value, label]) => {
      const half = 3.75 * label.length;
      return svg('text', {x: clamp(this.x(value), half, width - half), y: this.area.y[0] + 20, 'text-anchor': 'middle'}, label);
    });
    return [...texts, svg('text', {class: 'title', x: between(0.5, this.area.x), y: height - 5, 'text-anchor': 'middle'}, xTitle)];
  }

  // spaced takes every so many labels, so that none runs into the next.
  spaced(labels, width) {
    const half = ([, label]) => 3.75 * label.length, middle = tick => clamp(this.x(tick[0]), half(tick), width - half(tick));
    for (let stride = 1; ; stride++) {
      const taken = labels.filter((_, i) => i % stride === 0);
      if (taken.slice(1).every((tick, i) => middle(tick) - half(tick) >= middle(taken[i]) + half(taken[i]))) return taken;
    }
  }

  // note marks a point, or without an x a level.
  note({x, y, text}) {
    const [x1, x2] = this.area.x, level = this.y(y);
    if (x === undefined) {
      const words = svg('text', {x: x1 + 4, y: level < this.area.y[1] + 8 ? level + 14 : level - 4}, text);
      return svg('g', {class: 'note level'}, svg('line', {x1, x2, y1: level, y2: level}), words);
    }
    const onLeft = this.x(x) > between(0.6, this.area.x);
    const words = svg('text', {x: this.x(x) + (onLeft ? -9 : 9), y: level + 1, 'text-anchor': onLeft ? 'end' : 'start'}, text);
    return svg('g', {class: 'note'}, svg('circle', {cx: this.x(x), cy: level, r: 4}), words);
  }

  line() {
    const {xs, ys, dots} = this.series;
    const places = xs.map((x, i) => (x === null || ys[i] === null ? '' : `${this.x(x).toFixed(1)} ${this.y(ys[i]).toFixed(1)}`));
    const dot = place => place && `M${place}h0`;
    const curve = places.map((place, i) => (place && places[i - 1] ? `L${place}` : dot(place))).join('');
    return [svg('path', {class: 'curve', d: curve}), svg('path', {class: 'dots', d: dots ? places.map(dot).join('') : ''})];
  }

  // mark puts the cursor on a point.
  mark(x, y) {
    this.marked = [x, y];
    this.cursor?.replaceChildren();
    if (!this.cursor || x === null) return;
    this.cursor.append(svg('line', {x1: this.x(x), x2: this.x(x), y1: this.area.y[0], y2: this.area.y[1]}));
    if (y !== null) this.cursor.append(svg('circle', {cx: this.x(x), cy: this.y(y), r: 5}));
  }

  // onPoint calls back with the x under the pointer, for as long as that is pressed.
  onPoint(callback) {
    const point = event => {
      if (event.buttons !== 1 || !this.cursor) return;
      const pixel = event.clientX - this.node.getBoundingClientRect().left;
      callback(between(clamp(share(pixel, this.area.x), 0, 1), this.xRange));
    };
    this.node.addEventListener('pointerdown', point);
    this.node.addEventListener('pointermove', point);
  }
}
