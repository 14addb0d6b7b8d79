// Nested phases over time, with a band for each thread. A row's spans are sorted and do not overlap,
// so drawing searches from pixel to pixel, and its cost does not grow with the number of classes.
class FlameChart {
  static ROW = 17;
  static AXIS = 18;

  constructor(onSelect) {
    this.canvas = byId('flame');
    this.scroller = byId('flame-scroller');
    const bands = profile.threads.map(() => []);
    for (const [subject, phase, thread, depth, start, duration] of readData('span-data')) {
      (bands[thread][depth] ??= []).push({subject, phase, start, end: start + duration});
    }
    this.rows = bands.flatMap((band, i) => [{thread: profile.threads[i], spans: []},
                                            ...band.map(spans => ({spans}))]);
    byId('flame-extent').style.height =
        `${FlameChart.AXIS + (this.rows.length + 1) * FlameChart.ROW}px`;
    this.listenToPointer(onSelect);
    this.listenToZoom();
    this.scroller.onscroll = () => this.draw();
    addTooltip(this.canvas, (x, y) => this.describe(this.spanAt(x, y)));
    this.show(0, profile.wall_ns);
  }

  // A span's subject is a class's index, or else the name that was sought in vain.
  static classOf = span => typeof span.subject === 'number' ? profile.classes[span.subject] : null;
  static nameOf = span => FlameChart.classOf(span)?.name ?? span.subject;

  // The index of the first span that ends after `time`.
  static search(spans, time) {
    let low = 0;
    for (let high = spans.length; low < high;) {
      const middle = (low + high) >> 1;
      if (spans[middle].end > time) high = middle; else low = middle + 1;
    }
    return low;
  }

  listenToPointer(onSelect) {
    let press = null;
    let pendingClick = 0;
    this.canvas.onpointerdown = event => { press = {x: event.clientX, start: this.start}; };
    this.canvas.onpointermove = event => {
      if (!press || !event.buttons) return;
      press.dragged ||= Math.abs(event.clientX - press.x) > 3;
      this.show(press.start - (event.clientX - press.x) * this.length / this.width, this.length);
    };
    // A click waits, since the panel that it opens would take the second half of a double click.
    this.canvas.onclick = event => {
      const span = this.spanAt(event.offsetX, event.offsetY);
      clearTimeout(pendingClick);
      if (event.detail > 1 || press?.dragged || typeof span?.subject !== 'number') return;
      pendingClick = setTimeout(() => onSelect(span.subject), 250);
    };
  }

  listenToZoom() {
    this.canvas.ondblclick = event => {
      const span = this.spanAt(event.offsetX, event.offsetY);
      if (span) this.show(span.start, span.end - span.start); else this.zoom(0.5, event.offsetX);
    };
    this.canvas.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 300), event.offsetX);
    }, {passive: false});
    byId('zoom-in').onclick = () => this.zoom(0.5, this.width / 2);
    byId('zoom-out').onclick = () => this.zoom(2, this.width / 2);
    byId('zoom-reset').onclick = () => this.show(0, profile.wall_ns);
  }

  timeAt(x) { return this.start + x * this.length / this.width; }
  xAt(time) { return (time - this.start) * this.width / this.length; }

  zoom(factor, x) {
    const length = Math.max(this.length * factor, 1000);
    this.show(this.timeAt(x) - length * x / this.width, length);
  }

  show(start, length) {
    this.length = Math.min(Math.max(length, 1000), profile.wall_ns);
    this.start = Math.min(Math.max(start, 0), profile.wall_ns - this.length);
    this.draw();
  }

  spanAt(x, y) {
    if (y < FlameChart.AXIS) return null;
    const row = Math.floor((y - FlameChart.AXIS + this.scroller.scrollTop) / FlameChart.ROW);
    const spans = this.rows[row]?.spans ?? [];
    const span = spans[FlameChart.search(spans, this.timeAt(x))];
    return span && span.start <= this.timeAt(x + 1) ? span : null;
  }

  describe(span) {
    if (!span) return '';
    const cause = FlameChart.classOf(span)?.cause;
    return `${FlameChart.nameOf(span)}\n${phaseLabel(PHASES[span.phase])}: ` +
        `${millis(span.end - span.start, 3)} ms${cause ? `\nloaded by ${cause}` : ''}`;
  }

  draw() {
    const {ROW, AXIS} = FlameChart;
    const {clientWidth, clientHeight, scrollTop} = this.scroller;
    this.width = clientWidth;
    const context = prepareCanvas(this.canvas, clientWidth, clientHeight);
    context.font = '11px system-ui, sans-serif';
    context.textBaseline = 'middle';
    const first = Math.floor(scrollTop / ROW);
    this.rows.slice(first, first + Math.ceil(clientHeight / ROW)).forEach((row, i) => {
      this.drawRow(context, row, AXIS + (first + i) * ROW - scrollTop);
    });
    this.drawAxis(context);
  }

  drawRow(context, {thread, spans}, y) {
    const {ROW} = FlameChart;
    context.fillStyle = '#5f6b7c';
    if (thread !== undefined) context.fillText(`Thread ${thread}`, 4, y + ROW / 2);
    for (let i = FlameChart.search(spans, this.start); i < spans.length;) {
      const span = spans[i];
      const left = Math.max(this.xAt(span.start), 0);
      if (left > this.width) break;
      const width = Math.max(Math.min(this.xAt(span.end), this.width) - left, 1);
      context.fillStyle = PHASE_COLOURS[span.phase];
      context.fillRect(left, y, width > 3 ? width - 1 : width, ROW - 1);
      if (width > 30) this.drawLabel(context, FlameChart.nameOf(span), left, y, width);
      i = Math.max(i + 1, FlameChart.search(spans, this.timeAt(left + width)));
    }
  }

  drawLabel(context, name, left, y, width) {
    const fits = context.measureText(name).width < width - 6;
    context.save();
    context.beginPath();
    context.rect(left, y, width - 3, FlameChart.ROW);
    context.clip();
    context.fillStyle = '#1d2430';
    context.fillText(fits ? name : name.slice(name.lastIndexOf('.') + 1), left + 3, y + 9);
    context.restore();
  }

  drawAxis(context) {
    context.fillStyle = '#f3f5f9';
    context.fillRect(0, 0, this.width, FlameChart.AXIS);
    const rough = this.length * 90 / this.width;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => power * factor >= rough);
    const digits = Math.max(0, 6 - Math.floor(Math.log10(step)));
    context.fillStyle = '#5f6b7c';
    for (let t = Math.ceil(this.start / step) * step; t < this.start + this.length; t += step) {
      context.fillRect(this.xAt(t), 0, 1, FlameChart.AXIS);
      context.fillText(`${millis(t, digits)} ms`, this.xAt(t) + 4, FlameChart.AXIS / 2);
    }
  }
}

