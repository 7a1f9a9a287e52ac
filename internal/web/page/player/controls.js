// Controls move a timeline. Any move by hand stops the playing.
// The page's words have readTime(text), reading(timeline) and latest(frame).
class Controls {
  constructor(timeline, words) {
    Object.assign(this, {timeline, words});
    byId('play').onclick = () => (this.request ? this.pause() : this.play());
    byId('previous').onclick = () => this.paused().step(-1);
    byId('next').onclick = () => this.paused().step(1);
    byId('slider').oninput = event => this.paused().slide(event.target.valueAsNumber);
    byId('slider').onkeydown = event => this.press(event);
    byId('time').onchange = event => this.enterTime(event.target);
    for (const id of ['play', 'previous', 'next', 'slider']) byId(id).disabled = timeline.frames.length === 1;
  }

  paused() {
    this.pause();
    return this.timeline;
  }

  press(event) {
    const all = this.timeline.frames.length, leap = Math.ceil(all / 10);
    const count = {ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -leap, PageUp: leap, Home: -all, End: all}[event.key];
    if (!count && event.key !== ' ') return;
    event.preventDefault();
    if (count) this.paused().step(count); else byId('play').click();
  }

  enterTime(input) {
    const t = input.value.trim() === '' ? this.timeline.t : this.words.readTime(input.value.trim());
    input.ariaInvalid = Number.isNaN(t);
    if (!Number.isNaN(t)) this.paused().seek(t, 't');
  }

  play() {
    const {timeline} = this, {milliseconds} = timeline;
    const from = timeline.atEnd ? 0 : share(timeline.position, timeline.range()), began = performance.now();
    const tick = () => {
      const part = from + (performance.now() - began) / milliseconds;
      timeline.play(part);
      if (part < 1) this.request = requestAnimationFrame(tick); else this.pause();
    };
    this.setPlaying(requestAnimationFrame(tick));
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.setPlaying(0);
  }

  setPlaying(request) {
    this.request = request;
    byId('play').textContent = request ? 'Pause' : 'Play';
    byId('caption').ariaLive = request ? 'off' : 'polite';
  }

  draw() {
    const {timeline} = this, reading = this.words.reading(timeline);
    byId('slider').value = timeline.frames.length > 1 ? share(timeline.position, timeline.range()) : 0;
    byId('slider').ariaValueText = byId('reading').textContent = reading;
    byId('latest').replaceChildren(...this.words.latest(timeline.frame));
  }
}
