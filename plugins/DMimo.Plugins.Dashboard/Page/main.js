// The server sends a frame at least every second, so a longer silence means that the link has died without a word.
const SILENCE_MS = 5000;
const RETRY_MS = 1000;
const STALLED_S = 3;
const SETTLE_STEPS = 20;

const slider = byId('limit');
let site, plan, cards, chart, frame, events, watchdog;
let isDrawDue = false, isChoosing = false, hasChosenSize = false, limitSince = 0, failure = '';

function showStatus(kind, text) {
  byId('status').dataset.kind = kind;
  if (byId('status').textContent !== text) byId('status').textContent = text;
  document.body.classList.toggle('stale', kind === 'bad');
}

function connect() {
  events?.close();
  events = new EventSource('events' + location.search);
  events.addEventListener('site', event => takeSite(JSON.parse(event.data)));
  events.addEventListener('frame', event => takeFrame(JSON.parse(event.data)));
  events.onerror = () => {
    const isRefused = events.readyState === EventSource.CLOSED;
    events.close();
    showLost(isRefused);
    reconnectIn(RETRY_MS);
  };
  reconnectIn(SILENCE_MS);
}

function reconnectIn(delayMs) {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => {
    if (events.readyState !== EventSource.CLOSED) showLost(false);
    connect();
  }, delayMs);
}

function showLost(isRefused) {
  slider.disabled = true;
  if (isRefused) showStatus('bad', 'Refused: open the address that dmimo printed');
  else if (!frame?.finished) showStatus('bad', 'Reconnecting');
}

function takeSite(next) {
  if (next.run === site?.run) return;
  [site, frame, failure] = [next, undefined, ''];
  byId('aps').replaceChildren();
  [plan, cards, chart] = [new Plan(site), site.aps.map(ap => new Card(ap)), new LatencyChart()];
  slider.max = site.aps.length;
  slider.value = site.aps.length;
}

function takeFrame(next) {
  reconnectIn(SILENCE_MS);
  if (next.tracks && next.steps !== frame?.steps) plan.remember(next);
  if (next.tracks) chart.remember(next);
  if (next.limit !== frame?.limit) limitSince = next.steps;
  frame = next;
  slider.disabled = frame.finished;
  if (frame.finished) showStatus('off', 'Finished');
  else if (!frame.steps) showStatus('wait', 'Waiting for the first step');
  else if (frame.idle > STALLED_S) showStatus('wait', `No step for ${fixed(frame.idle, 0)} s`);
  else showStatus('good', 'Live');
  drawSoon();
}

function drawSoon() {
  if (isDrawDue || !site) return;
  isDrawDue = true;
  requestAnimationFrame(() => {
    isDrawDue = false;
    const cardWidth = cards[0].heading.clientWidth;
    chart.draw();
    if (!hasChosenSize) byId('enlarge').value = plan.suitableEnlargement(frame, byId('enlarge').value);
    plan.draw(frame, +byId('enlarge').value);
    drawNumbers();
    drawTracks(frame?.tracks ?? []);
    frame?.aps?.forEach((state, i) => cards[i].draw(state, cardWidth));
    if (frame?.aps) drawControl();
  });
}

function drawNumbers() {
  byId('time').textContent = frame?.time == null ? '–' : `${fixed(frame.time, 1)} s`;
  byId('steps').textContent = fixed(frame?.steps, 0);
  byId('rate').textContent = fixed(chart.rate, 0);
  byId('latency').textContent = frame?.latency == null ? '–' : `${fixed(frame.latency, frame.latency < 100 ? 1 : 0)} ms`;
  byId('dropped').textContent = fixed(frame?.dropped, 0);
  byId('dropped').dataset.kind = frame?.dropped > 0 ? 'bad' : '';
}

function drawTracks(tracks) {
  byId('tracks').replaceChildren();
  byId('no-tracks').hidden = tracks.length > 0;
  for (const track of tracks) {
    const row = html(byId('tracks'), 'tr'), name = html(row, 'td');
    html(name, 'span', {}, '● ').style.color = colourOf(track.label);
    name.append(track.label);
    for (const value of [...track.position, track.speed]) html(row, 'td', {}, fixed(value, 2));
  }
}

function drawControl() {
  const active = frame.aps.filter(ap => ap.health !== 'off').length, isIgnored = frame.limit != null && active > frame.limit && frame.steps > limitSince + SETTLE_STEPS;
  if (!isChoosing) slider.value = frame.limit ?? active;
  byId('active').textContent = `${active} of ${site.aps.length}`;
  byId('hint').textContent = failure || (isIgnored ? 'The selector has not followed this limit.' : `Limit: ${slider.value}. Drag to change it.`);
}

slider.addEventListener('input', () => {
  isChoosing = true;
  drawSoon();
});
slider.addEventListener('change', async () => {
  const response = await fetch('active-aps' + location.search, { method: 'PUT', body: slider.value }).catch(() => null);
  failure = response?.ok ? '' : 'The change did not reach the run.';

  // Frames from before the change may still be on their way.
  setTimeout(() => { isChoosing = false; }, 300);
  drawSoon();
});
byId('enlarge').addEventListener('focus', () => { hasChosenSize = true; });
byId('enlarge').addEventListener('change', () => {
  hasChosenSize = true;
  drawSoon();
});
addEventListener('resize', drawSoon);
connect();
