// The data and the helpers that every part of the page uses. Names come from the profiled program,
// so they reach the document only as text nodes.
'use strict';

const byId = id => document.getElementById(id);
const readData = id => JSON.parse(byId(id).textContent);
const profile = readData('profile-data');
const PHASES = Object.keys(profile.phases_ns);
const PHASE_COLOURS = ['#9ec5f0', '#e5a8d0', '#8fd6c4', '#b9d989', '#c3b2ee', '#f3dc7c', '#f6b27e'];

const sum = numbers => numbers.reduce((a, b) => a + b, 0);
const millis = (nanos, digits = 2) => (nanos / 1e6).toFixed(digits);
const count = number => number.toLocaleString('en');
const phaseLabel = phase => phase.replace('_', ' ');

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function table(headings, rows) {
  const row = (tag, cells) => element('tr', {}, ...cells.map(cell => element(tag, {}, cell)));
  return element('table', {}, row('th', headings), ...rows.map(cells => row('td', cells)));
}

function legendEntry(colour, text) {
  return element('li', {}, element('i', {style: `background:${colour}`}), text);
}

// Sizes a canvas in CSS pixels, which also clears it.
function prepareCanvas(canvas, width, height) {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

// `describe` gives the text for a point of the canvas, or nothing.
function addTooltip(canvas, describe) {
  const tooltip = byId('tooltip');
  canvas.addEventListener('mouseleave', () => { tooltip.hidden = true; });
  canvas.addEventListener('mousemove', event => {
    const text = describe(event.offsetX, event.offsetY);
    tooltip.hidden = !text;
    if (!text) return;
    tooltip.textContent = text;
    const left = Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 24);
    const top = Math.min(event.clientY + 16, innerHeight - tooltip.offsetHeight - 8);
    Object.assign(tooltip.style, {left: `${left}px`, top: `${top}px`});
  });
}

