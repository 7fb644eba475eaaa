const TRACK_COLOURS = ['#d55e00', '#cc79a7', '#009e73', '#e69f00', '#56b4e9'];
const colourOf = label => TRACK_COLOURS[Math.abs(label - 1) % TRACK_COLOURS.length];

/** The floor from above: APs, their rays, and tracks with trails and ellipses. */
class Plan {
  static TRAIL_S = 15;
  static MOST_TRAIL_POINTS = 400;
  static SIGMAS_95 = 2.4477;

  trails = new Map();

  constructor(site) {
    this.site = site;
  }

  remember(frame) {
    for (const track of frame.tracks) {
      if (!this.trails.has(track.label)) this.trails.set(track.label, []);
      this.trails.get(track.label).push({ time: frame.time, position: track.position });
    }
    for (const [label, trail] of this.trails) {
      while (trail.length > Plan.MOST_TRAIL_POINTS || trail[0]?.time < frame.time - Plan.TRAIL_S) trail.shift();
      if (!trail.length) this.trails.delete(label);
    }
  }

  draw(frame, enlarge) {
    const root = byId('plan');
    this.layOut(root);
    const { box } = this, size = { width: box.right - box.left, height: box.bottom - box.top };
    const clipped = svg(root, 'svg', { x: box.left, y: box.top, ...size, viewBox: `${box.left} ${box.top} ${size.width} ${size.height}` });
    const height = frame?.tracks?.[0]?.position[2] ?? (this.site.min[2] + this.site.max[2]) / 2;
    this.site.aps.forEach((ap, i) => frame?.aps?.[i].rays?.forEach(ray => this.drawRay(clipped, ap, ray, height)));
    for (const [label, trail] of this.trails) svg(clipped, 'path', { class: 'trail', color: colourOf(label), d: pathOf(trail.map(point => this.place(point.position))) });
    this.site.aps.forEach((ap, i) => this.drawAp(root, ap, frame?.aps?.[i].health ?? 'off'));
    for (const track of frame?.tracks ?? []) this.drawTrack(clipped, track, enlarge);
  }

  /** An ellipse of centimetres would hide under its dot, and one of metres enlarged would hide the floor. */
  suitableEnlargement(frame, current) {
    const pixels = Math.max(...(frame?.tracks ?? []).map(({ covariance: [xx, , yy] }) => Plan.SIGMAS_95 * this.scale * Math.sqrt(Math.max(xx, yy))));
    return pixels > 15 ? 1 : pixels >= 0 && pixels < 6 ? 10 : current;
  }

  layOut(root) {
    const points = [this.site.min, this.site.max, ...this.site.aps.map(ap => ap.position)];
    const ends = [0, 1].map(axis => [Math.min(...points.map(point => point[axis])), Math.max(...points.map(point => point[axis]))]);
    const margin = 0.04 * Math.max(1, ...ends.map(([low, high]) => high - low));
    const [xs, ys] = ends.map(([low, high]) => [low - margin, high + margin]), width = Math.max(root.clientWidth, 200);
    this.scale = Math.min((width - 54) / (xs[1] - xs[0]), Math.max(260, 0.55 * innerHeight) / (ys[1] - ys[0]));
    const wide = this.scale * (xs[1] - xs[0]), left = 38 + (width - 54 - wide) / 2;
    this.box = { left, right: left + wide, top: 10, bottom: 10 + this.scale * (ys[1] - ys[0]) };
    root.replaceChildren();
    root.setAttribute('height', this.box.bottom + 24);
    const floor = svg(root, 'path', { class: 'area' });
    const { x, y } = axes(root, this.box, xs, ys, 'm', 'm'), { min, max } = this.site;
    floor.setAttribute('d', `M${x(min[0])} ${y(min[1])}H${x(max[0])}V${y(max[1])}H${x(min[0])}z`);
    this.place = point => [x(point[0]), y(point[1])];
  }

  // A direction without a range crosses the floor, and a range without a direction is a circle at the UE's height.
  drawRay(parent, ap, ray, height) {
    const kind = ray.direct ? 'ray direct' : 'ray', [cx, cy] = this.place(ap.position);
    if (ray.heading) {
      const length = ray.range ?? 1000;
      svg(parent, 'path', { class: kind, d: pathOf([[cx, cy], this.place(ap.position.map((start, axis) => start + length * ray.heading[axis]))]) });
    } else if (ray.range != null) {
      svg(parent, 'circle', { class: kind, cx, cy, r: this.scale * Math.sqrt(Math.max(0, ray.range ** 2 - (height - ap.position[2]) ** 2)) });
    }
  }

  drawAp(parent, ap, health) {
    const [x, y] = this.place(ap.position), [east, north] = ap.facing, group = svg(parent, 'g', { class: 'ap', 'data-kind': HEALTH[health].kind });
    const shape = Math.hypot(east, north) > 0.2 ? 'M-4 -8H1V8H-4zM1 0H15l-4 -2.5v5l4 -2.5z' : 'M-4 -4H4V4H-4z';
    svg(group, 'path', { d: shape, transform: `translate(${x} ${y}) rotate(${-Math.atan2(north, east) * 180 / Math.PI})` });
    svg(group, 'text', { class: 'name', x, y: y + (north > 0.1 ? 19 : -11) }, ap.id);
  }

  drawTrack(parent, track, enlarge) {
    const [x, y] = this.place(track.position), [xx, xy, yy] = track.covariance;
    const mean = (xx + yy) / 2, half = Math.hypot((xx - yy) / 2, xy), radius = variance => enlarge * Plan.SIGMAS_95 * this.scale * Math.sqrt(Math.max(0, variance));
    const group = svg(parent, 'g', { class: 'track', color: colourOf(track.label), transform: `translate(${x} ${y})` });
    svg(group, 'ellipse', { rx: radius(mean + half), ry: radius(mean - half), transform: `rotate(${-Math.atan2(2 * xy, xx - yy) * 90 / Math.PI})` });
    svg(group, 'circle', { r: 5 });
    svg(group, 'text', { class: 'name', x: 12, y: -10 }, track.label);
  }
}

