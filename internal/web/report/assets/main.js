function introduce(data) {
  const {frames} = data;
  document.title = `${data.name} · kmst`;
  const texts = {title: data.name, facts: factsText(data), failure: data.failure, notes: notesText(data)};
  for (const [id, text] of Object.entries(texts)) Object.assign(byId(id), {textContent: text, hidden: !text});
  byId('other-edges').hidden = !data.background;
  if (frames[0].costs) {
    byId('curve-title').textContent = 'Second cost against first';
    byId('list-title').textContent = 'Corners';
  } else if (frames.some(f => f.line && isExchange(f))) {
    byId('list-title').textContent = 'Swaps and changes';
  }
}

// weightCurve and costCurve set up the chart, and return the function that moves its cursor.
function weightCurve(chart, controls) {
  const {timeline} = controls, {frames} = timeline;
  const plot = () => chart.plot({
    xs: frames.map(f => f[timeline.axis]), ys: frames.map(f => f.weight),
    xTitle: timeline.axis === 't' ? 'Time t' : 'Step', wholeX: timeline.axis === 'step', dots: frames.length <= 60,
  });
  byId('axis').value = timeline.axis;
  byId('axis').onchange = event => {
    controls.paused().axis = event.target.value;
    plot();
    timeline.goTo(timeline.index);
  };
  plot();
  chart.onPoint(x => controls.paused().seek(x));
  return () => chart.mark(timeline.position, timeline.weight);
}

function costCurve(chart, controls) {
  const {timeline} = controls, [xs, ys] = [0, 1].map(i => timeline.frames.map(f => f.costs[i]));
  chart.plot({xs, ys, xTitle: 'First cost', dots: xs.length <= 60});
  chart.onPoint(x => {
    const distances = xs.map(cost => (cost === null ? Infinity : Math.abs(cost - x)));
    controls.paused().goTo(distances.indexOf(extent(distances)[0]));
  });
  return () => chart.mark(...timeline.frame.costs);
}

function main() {
  const data = JSON.parse(byId('data').textContent), tradeoff = Boolean(data.frames[0].costs);
  introduce(data);
  const timeline = new Timeline(data, () => {
    for (const view of [controls, drawing, list]) view.draw();
    moveCursor();
  });
  byId('scale').hidden = byId('go').hidden = tradeoff || !timeline.timePasses;
  const controls = new Controls(timeline);
  const drawing = new Drawing(data, timeline);
  const list = new List(timeline, index => controls.paused().goTo(index));
  const moveCursor = (tradeoff ? costCurve : weightCurve)(new Chart(byId('curve')), controls);
  timeline.seek(data.chosen, 'step');
}
