// A square for each resident page, by region and in the order of their addresses.
const PAGE_KINDS = {
  s: {colour: '#6fa8e8', label: 'shared'},
  p: {colour: '#f6b27e', label: 'private'},
  d: {colour: '#b3261e', label: 'private: the zygote\'s, dirtied by this child'},
};

function pagesOf(region, dirtied) {
  return region.runs.flatMap(run => Array.from(run.states, (state, i) => {
    const address = run.address + i * profile.pages.page_size;
    return {address, kind: PAGE_KINDS[dirtied.has(address) ? 'd' : state]};
  }));
}

function drawPages(canvas, pages, dirtied) {
  const width = canvas.parentNode.clientWidth;
  const side = Math.max(1, Math.min(7, Math.floor(Math.sqrt(width * 120 / pages.length))));
  const columns = Math.max(1, Math.floor(width / side));
  const context = prepareCanvas(canvas, width, Math.ceil(pages.length / columns) * side);
  const filled = side > 2 ? side - 1 : side;
  pages.forEach((page, i) => {
    context.fillStyle = page.kind.colour;
    context.fillRect(i % columns * side, Math.floor(i / columns) * side, filled, filled);
  });
  addTooltip(canvas, (x, y) => {
    const page = pages[Math.floor(y / side) * columns + Math.floor(x / side)];
    if (!page) return '';
    const occupants = dirtied.get(page.address) ?? [];
    const more = occupants.length > 24 ? [`and ${occupants.length - 24} more`] : [];
    return [`0x${page.address.toString(16)}: ${page.kind.label}`, ...occupants.slice(0, 24), ...more]
        .join('\n');
  });
}

function showPageMap() {
  const dirtied = new Map(profile.pages.dirtied.map(page => [page.address, page.occupants]));
  const kinds = Object.values(PAGE_KINDS).slice(0, profile.from_zygote ? 3 : 2);
  byId('page-legend').replaceChildren(...kinds.map(kind => legendEntry(kind.colour, kind.label)));
  byId('regions').replaceChildren();
  for (const region of profile.pages.regions.filter(region => region.runs.length)) {
    const canvas = element('canvas', {});
    byId('regions').append(
        element('b', {}, region.name),
        element('span', {}, `${count(region.shared)} shared, ${count(region.private)} private`),
        element('div', {}, canvas));
    drawPages(canvas, pagesOf(region, dirtied), dirtied);
  }
}

