// The sortable, searchable table. Only the rows in view are in the document.
class ClassTable {
  static ROW = 24;
  static FILTERS = {
    all: () => true,
    loaded: record => !record.preloaded,
    preloaded: record => record.preloaded,
    unused: record => record.preloaded && !record.used,
  };

  constructor(onSelect) {
    const time = nanos => nanos ? millis(nanos, 3) : '';
    this.columns = [
      {title: 'class', value: record => record.name},
      {title: 'own ms', value: record => sum(Object.values(record.own_ns)), format: time},
      {title: 'total ms', value: record => record.inclusive_ns, format: time},
      ...PHASES.map(phase => ({title: phaseLabel(phase).replace('load ', ''),
                               value: record => record.own_ns[phase], format: time})),
      {title: 'bytes', value: record => record.metadata_bytes, format: count},
      {title: 'loader', value: record => record.loader},
      {title: 'cause', value: record => record.preloaded ? 'preloaded' : record.cause},
    ];
    this.onSelect = onSelect;
    this.entries = profile.classes.map((record, index) => ({
      record, index,
      text: [record.name, record.loader, record.source, record.cause].join('\n').toLowerCase(),
    }));
    for (const column of this.columns) {
      column.button = element('button', {className: column.format ? 'number' : '',
                                         role: 'columnheader',
                                         onclick: () => this.sortBy(column)}, column.title);
      byId('class-head').append(column.button);
    }
    byId('search').oninput = byId('filter').onchange = () => this.select();
    byId('class-scroller').onscroll = () => this.draw();
    this.sortBy(this.columns[1]);
  }

  sortBy(column) {
    this.descending = column === this.sorted ? !this.descending : Boolean(column.format);
    this.sorted?.button.removeAttribute('aria-sort');
    this.sorted = column;
    column.button.setAttribute('aria-sort', this.descending ? 'descending' : 'ascending');
    for (const entry of this.entries) entry.key = column.value(entry.record);
    const sign = this.descending ? -1 : 1;
    this.entries.sort((a, b) => sign * ((a.key > b.key) - (a.key < b.key)));
    this.select();
  }

  select() {
    const words = byId('search').value.toLowerCase().split(' ');
    const passes = ClassTable.FILTERS[byId('filter').value];
    this.shown = this.entries.filter(
        entry => passes(entry.record) && words.every(word => entry.text.includes(word)));
    byId('match-count').textContent =
        `${count(this.shown.length)} of ${count(this.entries.length)} classes`;
    byId('class-extent').style.height = `${this.shown.length * ClassTable.ROW}px`;
    byId('class-scroller').scrollTop = 0;
    this.draw();
  }

  draw() {
    const {scrollTop, clientHeight} = byId('class-scroller');
    const first = Math.floor(scrollTop / ClassTable.ROW);
    const visible = this.shown.slice(first, first + Math.ceil(clientHeight / ClassTable.ROW) + 1);
    byId('class-rows').style.transform = `translateY(${first * ClassTable.ROW}px)`;
    byId('class-rows').replaceChildren(...visible.map(entry => this.rowFor(entry)));
  }

  rowFor({record, index}) {
    const cells = this.columns.map(({value, format}) => {
      const text = format ? format(value(record)) : value(record);
      return element('span', {className: format ? 'number' : '', role: 'cell', title: text}, text);
    });
    return element('div', {
      className: 'row', role: 'row', tabIndex: 0,
      onclick: () => this.onSelect(index),
      onkeydown: event => { if (event.key === 'Enter') this.onSelect(index); },
    }, ...cells);
  }
}

