function duration(seconds) {
  if (seconds < 60) return `${Math.floor(seconds)}\u00a0s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)}\u00a0min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)}\u00a0h` : `${Math.floor(seconds / 86400)}\u00a0days`;
}

// retell leaves alone a text that has not changed, so that it can be selected.
function retell(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Tile is a figure with its recent past. It lasts from one overview to the next.
class Tile {
  constructor(title) {
    const picture = svg('svg', {class: 'chart', role: 'img', 'aria-label': `${title}, over the last minutes`});
    this.figure = html('p', {class: 'figure'});
    this.detail = html('p', {class: 'small muted'});
    this.warning = html('p', {class: 'notice', hidden: ''});
    this.node = html('section', {class: 'card'}, html('div', {class: 'bar'}, html('h3', {}, title), this.figure), this.detail, this.warning, picture);
    this.chart = new Chart(picture);
  }

  // A warning takes the place of the chart, until the text is empty again.
  warn(text) {
    retell(this.warning, text);
    this.warning.hidden = !text;
    this.node.classList.toggle('warned', Boolean(text));
  }

  // Each point is how many seconds ago it was, and a value.
  show(figure, detail, points, span, fromZero) {
    retell(this.figure, figure);
    retell(this.detail, detail);
    this.chart.plot({
      xs: points.map(([ago]) => -Math.min(ago, span)), ys: points.map(([, value]) => value),
      xRange: [-span, 0], xTicks: [[-span, `${duration(span)} ago`], [0, 'now']], fromZero,
    });
  }
}
