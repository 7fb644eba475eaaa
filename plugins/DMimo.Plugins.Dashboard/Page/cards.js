/** One AP's health and its power-delay profile, with a mark at each extracted path. */
class Card {
  static RANGE_DB = 50;

  constructor(ap) {
    const article = html(byId('aps'), 'article');
    this.heading = html(article, 'h2');
    html(this.heading, 'span', { title: ap.id }, ap.id);
    this.health = html(this.heading, 'span', { class: 'health' });
    this.facts = html(article, 'p', { class: 'muted' });
    this.chart = svg(article, 'svg', { role: 'img', 'aria-label': 'Power against delay' });
    this.chart.style.display = 'none';
  }

  draw(state, width) {
    const { kind, text } = HEALTH[state.health];
    this.health.textContent = text;
    this.health.dataset.kind = kind;
    this.facts.textContent = [
      state.paths != null && `${state.paths} path${state.paths === 1 ? '' : 's'}`,
      state.snr != null && `SNR ${fixed(state.snr, 0)} dB`,
      state.explained != null && `${fixed(100 * state.explained, 0)} % explained`,
      !state.levels && state.delays?.[0] != null && `${fixed(state.delays[0], 1)} ns`,
      state.missed > 0 && `${state.missed} missed`,
    ].filter(Boolean).join(' · ');
    this.chart.replaceChildren();
    if (state.levels) this.drawProfile(state, width);
    else if (state.health === 'off') svg(this.chart, 'text', { x: '50%', y: '45%' }, 'Not selected');
  }

  drawProfile({ levels, firstDelay, tap, delays }, width) {
    // The scale only moves when the peak leaves its upper part, so that fading shows as fading.
    const peak = Math.max(...levels);
    if (!(peak <= this.top && peak > this.top - 25)) this.top = 10 * Math.ceil(peak / 10);
    this.chart.style.display = '';
    const box = { left: 48, right: Math.max(width, 120) - 16, top: 10, bottom: 74 }, floor = this.top - Card.RANGE_DB, last = firstDelay + Math.max(1, levels.length - 1) * tap;
    const { x, y } = axes(this.chart, box, [firstDelay, last], [floor, this.top], 'ns', 'dB');
    svg(this.chart, 'path', { class: 'curve', d: pathOf(levels.map((level, i) => [x(firstDelay + i * tap), y(Math.max(level, floor))])) });
    const marks = delays.filter(delay => delay != null && delay >= firstDelay && delay <= last);
    svg(this.chart, 'path', { class: 'mark', d: marks.map(delay => `M${x(delay)} ${box.top}l-3 -6h6z`).join('') });
  }
}

