// Clock writes and reads times as the file did. Unless they are plain numbers, it goes by the texts that the data has for some of them.
class Clock {
  constructor({clock, stops}) {
    Object.assign(this, clock, {hasTexts: Boolean(clock), span: stops.at(-1).t - stops[0].t});
    this.frameTimes = stops.filter(stop => stop.kind === 'frame').map(stop => stop.t);
  }

  nearestIndex(t) {
    const {times} = this, i = Math.max(lastUpTo(times, x => x, t), 0);
    return times[i + 1] - t < t - times[i] ? i + 1 : i;
  }

  nearest(t) { return this.times[this.nearestIndex(t)]; }

  write(t) {
    if (this.hasTexts) return this.texts[this.nearestIndex(t)];
    const {frameTimes} = this, i = Math.max(lastUpTo(frameTimes, x => x, t), 0);
    // A departure is the float64 after its frame, and is not meant to read differently.
    if (t - frameTimes[i] <= Math.max(Math.abs(t) * Number.EPSILON, Number.MIN_VALUE)) return String(frameTimes[i]);
    return eyeTime(t, this.span, frameTimes.slice(i, i + 2));
  }

  // axis is the ticks for a chart, or undefined if it can find its own. Whole days are given by their dates alone.
  get axis() {
    const midnight = /[T ]0?0:00(:00(\.0+)?)?Z?$/, ticks = this.ticks?.map(t => [t, this.write(t)]);
    return ticks?.every(([, text]) => midnight.test(text)) ? ticks.map(([t, text]) => [t, text.replace(midnight, '')]) : ticks;
  }

  // read takes the start of a known text, or one that differs from such a text only in the time of day.
  read(text) {
    if (!this.hasTexts) return Number(text);
    if (this.texts.includes(text)) return this.times[this.texts.indexOf(text)];
    const wanted = timeOfDay(text);
    const sameDay = wanted ? this.texts.findIndex(known => timeOfDay(known)?.day === wanted.day) : -1;
    if (sameDay >= 0) return this.times[sameDay] + (wanted.seconds - timeOfDay(this.texts[sameDay]).seconds) * this.second;
    return this.times[this.texts.findIndex(known => known.startsWith(text))] ?? NaN;
  }
}

// timeOfDay splits a text into what comes before its time of day, and that time in seconds.
function timeOfDay(text) {
  const [, day, hours, minutes, seconds = 0, half] = text.match(/^(.*?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*(?:([ap])m)?/i) ?? [];
  if (day === undefined) return undefined;
  const hour = half ? hours % 12 + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return {day: day.replace(/[T\s]+$/, ''), seconds: 3600 * hour + 60 * minutes + Number(seconds)};
}
