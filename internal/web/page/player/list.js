const PAGE_ROWS = 100;

// List has a row for each change of the forest, and shows the page of rows that the timeline is in.
// The page's words have isListed(frame) and row(frame).
class List {
  constructor(timeline, words, goTo) {
    Object.assign(this, {timeline, words, goTo, node: byId('list')});
    this.rows = [...timeline.frames.keys()].filter(i => words.isListed(timeline.frames[i]));
    byId('no-rows').hidden = this.rows.length > 0;
    byId('pager').hidden = this.rows.length <= PAGE_ROWS;
    byId('earlier').onclick = () => this.choose(this.first - PAGE_ROWS);
    byId('later').onclick = () => this.choose(this.first + PAGE_ROWS);
    this.node.onkeydown = event => {
      const move = {ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity}[event.key];
      if (!move) return;
      event.preventDefault();
      this.choose(this.current + move);
      this.node.querySelector('[aria-current]').focus();
    };
  }

  choose(row) { this.goTo(this.rows[clamp(row, 0, this.rows.length - 1)]); }

  draw() {
    const current = lastUpTo(this.rows, index => index, this.timeline.index);
    if (current === this.current || this.rows.length === 0) return;
    this.current = current;
    const first = Math.max(current, 0) - Math.max(current, 0) % PAGE_ROWS;
    if (first !== this.first) this.turnTo(first);
    const buttons = this.node.querySelectorAll('button'), focusable = buttons[Math.max(current, 0) - first];
    for (const button of buttons) {
      button.tabIndex = button === focusable ? 0 : -1;
      button.ariaCurrent = button === focusable && current >= 0 ? 'true' : null;
    }
    // Only the list scrolls: on a phone, the page must stay at the drawing.
    const {offsetTop, offsetHeight} = focusable;
    this.node.scrollTop = clamp(this.node.scrollTop, offsetTop + offsetHeight - this.node.clientHeight, offsetTop);
  }

  turnTo(first) {
    const page = this.rows.slice(first, first + PAGE_ROWS);
    this.first = first;
    this.node.replaceChildren(...page.map(index => this.row(index)));
    byId('range').textContent = `${grouped(first + 1)}–${grouped(first + page.length)} of ${grouped(this.rows.length)}`;
    byId('earlier').disabled = first === 0;
    byId('later').disabled = first + PAGE_ROWS >= this.rows.length;
  }

  row(index) {
    const frame = this.timeline.frames[index], {when, total, what} = this.words.row(frame);
    const small = {class: 'small muted'};
    const button = html('button', {title: `t = ${frame.t}`}, html('span', small, when), html('span', small, total), html('span', {}, ...what));
    button.onclick = () => this.goTo(index);
    return html('li', {}, button);
  }
}
