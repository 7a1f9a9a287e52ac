function introduce(data, words) {
  const {frames} = data;
  showHeader({title: data.name, facts: factsText(data, words), failure: data.failure, notes: notesText(data)});
  byId('other-edges').hidden = !data.background;
  if (frames[0].costs) {
    byId('curve-title').textContent = capitalised(`${words.costNames[1]} against ${words.costNames[0]}`);
    byId('list-title').textContent = 'Corners';
    return;
  }
  byId('curve-title').textContent = capitalised(`${words.weightName} of the forest`);
  if (frames.some(f => f.line && isExchange(f))) byId('list-title').textContent = 'Swaps and changes';
}

// lineOf finds the w and the slope of an edge at a frame, if they are known.
function lineOf({lines}, edge, frame) {
  const latest = lines[edge]?.findLast(([since]) => since <= frame);
  return latest?.slice(1);
}

// weightCurve and costCurve set up the chart, and return the function that moves its cursor.
function weightCurve(chart, controls) {
  const {timeline, words} = controls, {frames} = timeline;
  const plot = () => chart.plot({
    xs: frames.map(f => f[timeline.axis]), ys: frames.map(f => f.weight),
    xTitle: timeline.axis === 't' ? words.timeTitle : 'Step', yTitle: words.weightName,
    wholeX: timeline.axis === 'step', dots: frames.length <= 60,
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
  const {timeline, words} = controls, [xs, ys] = [0, 1].map(i => timeline.frames.map(f => f.costs[i]));
  chart.plot({xs, ys, xTitle: words.costNames[0], yTitle: words.costNames[1], dots: xs.length <= 60});
  chart.onPoint(x => {
    const distances = xs.map(cost => (cost === null ? Infinity : Math.abs(cost - x)));
    controls.paused().goTo(distances.indexOf(extent(distances)[0]));
  });
  return () => chart.mark(...timeline.frame.costs);
}

function main() {
  const data = JSON.parse(byId('data').textContent), tradeoff = Boolean(data.frames[0].costs);
  const words = new Words(data);
  introduce(data, words);
  const timeline = new Timeline(data, () => {
    for (const view of [controls, drawing, list]) view.draw();
    moveCursor();
  });
  byId('scale').hidden = byId('go').hidden = tradeoff || !timeline.timePasses;
  const controls = new Controls(timeline, words);
  const weightText = edge => words.edgeWeight(lineOf(data, edge, timeline.index), timeline.t);
  const drawing = new Drawing({...data, weightText}, timeline);
  drawing.fit(boundsOf(data.points));
  const list = new List(timeline, words, index => controls.paused().goTo(index));
  const moveCursor = (tradeoff ? costCurve : weightCurve)(new Chart(byId('curve')), controls);
  timeline.seek(data.chosen, 'step');
}
