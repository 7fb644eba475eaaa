/** Latency, drops and the rate of steps over the last half minute. */
class LatencyChart {
  static WINDOW_S = 30;
  static RATE_WINDOW_S = 2;

  points = [];

  remember({ elapsed, steps, dropped, worstLatency }) {
    this.points.push({ elapsed, steps, dropped, worstLatency, hasDrop: dropped > (this.points.at(-1)?.dropped ?? dropped) });
    while (this.points[0].elapsed < elapsed - LatencyChart.WINDOW_S) this.points.shift();
  }

  get rate() {
    const last = this.points.at(-1), first = this.points.find(point => point.elapsed >= last.elapsed - LatencyChart.RATE_WINDOW_S);
    return last?.elapsed > first?.elapsed ? (last.steps - first.steps) / (last.elapsed - first.elapsed) : null;
  }

  draw() {
    const root = byId('history'), now = this.points.at(-1)?.elapsed, box = { left: 42, right: Math.max(root.clientWidth, 120) - 12, top: 8, bottom: 82 };
    root.replaceChildren();
    const { x, y } = axes(root, box, [-LatencyChart.WINDOW_S, 0], [0, 1.1 * Math.max(1, ...this.points.map(point => point.worstLatency))], 's');
    svg(root, 'path', { class: 'curve', d: pathOf(this.points.map(point => [x(point.elapsed - now), y(point.worstLatency)])) });
    svg(root, 'path', { class: 'mark', d: this.points.filter(point => point.hasDrop).map(point => `M${x(point.elapsed - now)} ${box.bottom - 8}l-4 8h8z`).join('') });
  }
}

