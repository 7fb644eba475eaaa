'use strict';

// Everything is built as elements and text nodes, never as markup, so names from a profile stay text.
const byId = id => document.getElementById(id);

function append(parent, element, attributes, text) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

const html = (parent, tag, attributes = {}, text) => append(parent, document.createElement(tag), attributes, text);
const svg = (parent, tag, attributes = {}, text) => append(parent, document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, text);
const pathOf = points => points.map(([x, y], i) => `${i ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
const fixed = (value, decimals) => (value == null ? '–' : (+value.toFixed(decimals)).toFixed(decimals).replace('-', '−'));

/** Round values between two ends, at most about so many. */
function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 1), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= least);
  const values = [];
  for (let i = Math.ceil(low / step); i * step <= high + 1e-9 * step; i++) values.push(+(i * step).toPrecision(12));
  return values;
}

/** Draws a grid with numbers into a box, and returns the maps from values to pixels. */
function axes(parent, box, [xLow, xHigh], [yLow, yHigh], xUnit, yUnit) {
  const x = value => box.left + (value - xLow) / (xHigh - xLow) * (box.right - box.left);
  const y = value => box.bottom - (value - yLow) / (yHigh - yLow) * (box.bottom - box.top);
  const label = (values, i, unit) => String(values[i]).replace('-', '−') + (unit && i === values.length - 1 ? ` ${unit}` : '');
  const across = ticks(xLow, xHigh, (box.right - box.left) / 45), up = ticks(yLow, yHigh, Math.min(10, (box.bottom - box.top) / 22));
  const lines = across.map(value => `M${x(value)} ${box.top}V${box.bottom}`).concat(up.map(value => `M${box.left} ${y(value)}H${box.right}`));
  svg(parent, 'path', { class: 'grid', d: lines.join('') });
  across.forEach((value, i) => svg(parent, 'text', { x: x(value), y: box.bottom + 14 }, label(across, i, xUnit)));
  up.forEach((value, i) => svg(parent, 'text', { class: 'end', x: box.left - 5, y: y(value) + 4 }, label(up, i, yUnit)));
  return { x, y };
}

const HEALTH = {
  ok: { kind: 'good', text: '● Direct path' },
  indirect: { kind: 'wait', text: '◐ No direct path' },
  empty: { kind: 'wait', text: '◌ No paths' },
  silent: { kind: 'bad', text: '✕ No data' },
  off: { kind: 'off', text: '○ Off' },
};

