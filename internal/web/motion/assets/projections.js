// A projection has flatten(position), which gives a point of the drawing's plane, where y points down.
// Its bounds enclose the whole run, grid(view) gives the elements behind the drawing, and placeText(position) tells where that is.

function boundsAround(points) {
  const bounds = [[Infinity, -Infinity], [Infinity, -Infinity], [Infinity, -Infinity]];
  for (const point of points) {
    point.forEach((x, axis) => { bounds[axis] = [Math.min(bounds[axis][0], x), Math.max(bounds[axis][1], x)]; });
  }
  return bounds.filter(([low, high]) => low <= high);
}

function* mapped(items, change) { for (const item of items) yield change(item); }

const axisNames = ({columns}) => ['x', 'y', 'z'].map((usual, axis) => columns.position[axis] || usual);

const coordinatesText = (data, position) => position.map((x, axis) => `${axisNames(data)[axis]} ${rounded(x, 8)}`).join(', ');

// ruledGrid rules the view. Each of the two axes has a name, the factor from its values to the plane, and perhaps a label(value, text).
function ruledGrid(view, axes) {
  const [width, height] = view.size;
  const lines = axes.flatMap(({factor, label = (_, text) => text}, axis) => {
    const range = [0, view.size[axis]].map(pixel => view.coordinate(pixel, axis) / factor).sort((a, b) => a - b);
    if (!range.every(Number.isFinite)) return [];
    // The count is not rounded, so two axes of one scale get the same step.
    return ticks(range, Math.max(2, view.size[axis] / 110)).flatMap(([value, text]) => {
      const at = view.pixel(value * factor, axis), words = label(value, text);
      if (axis === 0) return [svg('line', {x1: at, x2: at, y1: 0, y2: height}), svg('text', {x: at + 3, y: height - 4}, at > 40 && at < width - 60 ? words : '')];
      return [svg('line', {x1: 0, x2: width, y1: at, y2: at}), svg('text', {x: 2, y: at - 3}, at > 34 && at < height - 20 ? words : '')];
    });
  });
  return [
    ...lines,
    svg('text', {class: 'title', x: width - 2, y: height - 20, 'text-anchor': 'end'}, `${axes[0].name} →`),
    svg('text', {class: 'title', x: 2, y: 12}, `↑ ${axes[1].name}`),
  ];
}

// PlaneProjection shows two of the coordinates.
class PlaneProjection {
  constructor(film, axes) {
    Object.assign(this, {data: film.data, axes});
    this.bounds = boundsAround(mapped(film.waypoints(), position => this.flatten(position)));
  }

  flatten(position) { return [position[this.axes[0]], -position[this.axes[1]]]; }
  grid(view) { return ruledGrid(view, this.axes.map((axis, i) => ({name: axisNames(this.data)[axis], factor: i ? -1 : 1}))); }
  placeText(position) { return coordinatesText(this.data, position); }
}

// SlantProjection shows space from above and to one side, on the floor of the box around the run.
class SlantProjection {
  constructor(film) {
    this.data = film.data;
    this.box = boundsAround(film.waypoints());
    this.bounds = boundsAround([0, 1, 2, 3, 4, 5, 6, 7].map(bits => this.flatten(this.box.map((range, axis) => range[bits >> axis & 1]))));
  }

  // The quarter keeps the sums within float64.
  flatten([x, y, z]) {
    const turn = Math.PI / 6, tilt = Math.PI / 6;
    const across = x / 4 * Math.cos(turn) + y / 4 * Math.sin(turn), away = y / 4 * Math.cos(turn) - x / 4 * Math.sin(turn);
    return [across, -(away * Math.sin(tilt) + z / 4 * Math.cos(tilt))];
  }

  // foot is the point of the floor below a position.
  foot([x, y]) { return this.flatten([x, y, this.box[2][0]]); }

  grid(view) {
    const [xs, ys, zs] = this.box, pixels = position => this.flatten(position).map((x, axis) => view.pixel(x, axis));
    const line = (from, to, attributes = {}) => {
      const [[x1, y1], [x2, y2]] = [from, to].map(pixels);
      return svg('line', {x1, y1, x2, y2, ...attributes});
    };
    const text = (position, [dx, dy], words, attributes = {}) => {
      const [x, y] = pixels(position);
      return svg('text', {x: x + dx, y: y + dy, 'text-anchor': dx < 0 ? 'end' : 'start', ...attributes}, words);
    };
    const sides = [
      {along: x => [x, ys[0], zs[0]], across: x => [x, ys[1], zs[0]], offset: [-4, 14]},
      {along: y => [xs[1], y, zs[0]], across: y => [xs[0], y, zs[0]], offset: [6, 12]},
      {along: z => [xs[0], ys[0], z], across: z => [xs[0], ys[1], z], offset: [-5, 4]},
    ];
    return sides.flatMap(({along, across, offset}, axis) => {
      const range = this.box[axis], [a, b] = range.map(x => pixels(along(x))), room = Math.round(Math.hypot(a[0] - b[0], a[1] - b[1]) / 70);
      const rules = room < 1 ? [] : ticks(range, Math.min(room, 12)).flatMap(([x, label]) => [line(along(x), across(x)), text(along(x), offset, label)]);
      const [place, shift] = axis === 2 ? [range[1], [1, -8]] : [between(0.5, range), offset.map(d => 2.4 * d + Math.sign(d) * 4)];
      return [...rules, line(...range.map(along), {class: 'axis'}), text(along(place), shift, axisNames(this.data)[axis], {class: 'title'})];
    });
  }

  placeText(position) { return coordinatesText(this.data, position); }
}

const DEGREE = Math.PI / 180;
const degreesOf = ([x, y, z]) => [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
const compass = (degrees, sides) => `${rounded(Math.abs(Number(degrees.toFixed(6))))}°${degrees === 0 ? '' : sides[Number(degrees < 0)]}`;

// MapProjection has north up, and shapes that are true at the middle latitude. It cuts the globe where the widest stretch of longitudes is empty.
class MapProjection {
  constructor(film) {
    const places = [...mapped(film.waypoints(), degreesOf)];
    const taken = [...new Set(places.map(([longitude]) => Math.floor(longitude)))].sort((a, b) => a - b);
    const gaps = taken.map((longitude, i) => longitude - (taken[i - 1] ?? taken.at(-1) - 360)), widest = gaps.indexOf(extent(gaps)[1]);
    this.west = taken[widest] - (gaps[widest] - 1) / 2;
    this.squeeze = Math.max(Math.cos(between(0.5, boundsAround(places)[1]) * DEGREE), 0.05);
    this.bounds = boundsAround(mapped(film.waypoints(), position => this.flatten(position)));
    this.names = ['longitude', 'latitude'].map((usual, axis) => film.data.columns.position[axis] || usual);
  }

  flatten(position) {
    const [longitude, latitude] = degreesOf(position);
    return [(longitude - 360 * Math.floor((longitude - this.west) / 360)) * this.squeeze, -latitude];
  }

  grid(view) {
    const grid = ruledGrid(view, [
      {name: this.names[0], factor: this.squeeze, label: x => compass(x - 360 * Math.round(x / 360), 'EW')},
      {name: this.names[1], factor: -1, label: y => (Math.abs(y) <= 90 ? compass(y, 'NS') : '')},
    ]);
    const metresPerPixel = GLOBE_RADIUS * DEGREE / view.scale, power = 10 ** Math.floor(Math.log10(120 * metresPerPixel));
    const metres = power * [5, 2, 1].find(factor => factor * power <= 120.001 * metresPerPixel), x2 = view.size[0] - 4;
    const bar = svg('line', {class: 'axis', x1: x2 - metres / metresPerPixel, x2, y1: 18, y2: 18, 'stroke-width': 2});
    return [...grid, bar, svg('text', {x: x2, y: 12, 'text-anchor': 'end'}, metres < 1000 ? `${rounded(metres)} m` : `${rounded(metres / 1000)} km`)];
  }

  placeText(position) {
    const [longitude, latitude] = degreesOf(position);
    return `${compass(latitude, 'NS')}, ${compass(longitude, 'EW')}`;
  }
}

// projectionsOf lists the ways to see a track, the usual one first, each as a name and a function that makes it.
function projectionsOf(film) {
  const names = axisNames(film.data);
  const plane = (a, b) => [`${names[a]} and ${names[b]}`, () => new PlaneProjection(film, [a, b])];
  if (film.data.globe) return [['Map', () => new MapProjection(film)]];
  if (film.data.width === 2) return [plane(0, 1)];
  return [['In space', () => new SlantProjection(film)], plane(0, 1), plane(0, 2), plane(1, 2)];
}
