function introduce(film, words) {
  const {data} = film;
  showHeader({title: data.name, facts: words.facts, failure: data.failure, notes: words.notes});
  const later = film.frames.slice(1), key = (shown, kind, text) => (shown ? [html('li', {}, html('i', {class: kind}), text)] : []);
  byId('other-edges').hidden = !data.background;
  byId('legend').append(
    ...key(data.names.length === data.mentioned, 'longest', capitalised(words.longestName)),
    ...key(data.threshold !== null, 'beyond', `${data.maximum ? 'Under' : 'Over'} the threshold`),
    ...key(later.some(f => f.arrived), 'arrived', 'Arrived'),
    ...key(later.some(f => f.departed), 'departed', 'Departed'),
  );
  byId('list-title').textContent = !data.whole ? 'Stops' : later.some(f => f.kind !== 'swap' && words.isListed(f)) ? 'Swaps and changes' : 'Swaps';
  byId('go').hidden = data.frames === 1;
  if (!words.clock.hasTexts) return;
  byId('go-words').textContent = 'Go to';
  byId('time').placeholder = words.clock.texts[0];
  byId('time').style.width = `${words.clock.texts[0].length + 4}ch`;
}

// drawCurves sets up both charts, and returns the function that moves their cursors.
function drawCurves(film, controls) {
  const {data} = film, {timeline, words} = controls, {clock} = words, peak = data.answers?.peak;
  const common = {xs: data.curves.map(([t]) => t), xTicks: clock.axis, yTitle: words.axisName, dots: data.frames === 1};
  const notes = [
    data.threshold !== null && {y: data.threshold, text: `threshold ${words.amount(data.threshold)}`},
    peak && peak[1] !== null && {x: peak[0], y: peak[1], text: words.peakName},
  ].filter(Boolean);
  const [longest, weight] = ['longest-curve', 'curve'].map(id => new Chart(byId(id)));
  byId('longest-title').textContent = capitalised(words.longestName);
  byId('curve-title').textContent = capitalised(words.totalName);
  byId('ranges').textContent = words.ranges;
  longest.plot({...common, ys: data.curves.map(reading => reading[2]), notes, alignedWith: weight});
  weight.plot({...common, ys: data.curves.map(reading => reading[1]), xTitle: words.timeName, alignedWith: longest});
  longest.draw();
  for (const chart of [longest, weight]) chart.onPoint(t => controls.paused().slide(share(t, timeline.range('t'))));
  if (peak && data.frames > 1) Object.assign(byId('peak'), {hidden: false, textContent: words.peak, onclick: () => seekPeak(controls.paused(), peak)});
  return () => {
    longest.mark(timeline.t, timeline.figures.longest);
    weight.mark(timeline.t, timeline.figures.weight);
  };
}

// seekPeak goes to the peak. At a frame where someone comes or goes, that may be just before the frame, or just after.
function seekPeak(timeline, [t, length]) {
  timeline.seek(t, 't');
  const {frame, index, frames, film} = timeline;
  if (!film.data.whole || frame.kind !== 'frame') return;
  const places = [[index, t], [index + 1, t], [index - 1, t - Math.max(Math.abs(t), 1e-300) * Number.EPSILON]];
  const misses = places.map(([i, at]) => {
    if (i < 0 || i > index && frames[i]?.kind !== 'departure') return Infinity;
    timeline.goTo(i, at);
    return timeline.figures.longest === null ? Infinity : Math.abs(timeline.figures.longest - length);
  });
  timeline.goTo(...places[misses.indexOf(Math.min(...misses))]);
}

function offerSpeeds(controls) {
  const speeds = {'⅒×': 0.1, '¼×': 0.25, '1×': 1, '4×': 4};
  const select = html('select', {id: 'speed', 'aria-label': 'Speed'}, ...Object.keys(speeds).map(name => html('option', {}, name)));
  select.value = '1×';
  select.onchange = () => {
    controls.timeline.speed = speeds[select.value];
    if (!controls.request) return;
    controls.pause();
    controls.play();
  };
  byId('play').after(select);
}

function main() {
  const data = JSON.parse(byId('data').textContent), film = new Film(data), clock = new Clock(data), words = new Words(film, clock);
  introduce(film, words);
  const timeline = new FilmTimeline(film, clock, moved => {
    for (const view of moved ? [controls, stage, list] : [controls]) view.draw();
    moveCursors();
  });
  const controls = new Controls(timeline, words);
  const stage = new Stage(timeline, words);
  const list = new List(timeline, words, index => controls.paused().goTo(index));
  const moveCursors = drawCurves(film, controls);
  if (data.frames > 1) offerSpeeds(controls);
  timeline.goTo(0);
}
