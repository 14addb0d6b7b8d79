// The headline figures, the lists, and the panel for one class.
let layouts = null;

async function layoutOf(index) {
  layouts ??= readData('layout-data');
  const block = atob(layouts.blocks[Math.floor(index / layouts.per_block)]);
  const stream = new Blob([Uint8Array.from(block, letter => letter.charCodeAt(0))]).stream();
  const text = await new Response(stream.pipeThrough(new DecompressionStream('deflate'))).text();
  return text.split('\0')[index % layouts.per_block];
}

async function showClass(index) {
  const record = profile.classes[index];
  const layout = await layoutOf(index);
  const origin = record.preloaded ? 'the zygote' : `${record.cause}, on thread ${record.thread}`;
  const ran = profile.methods.filter(method => method.class === index);
  const times = kind => PHASES.map(phase => millis(record[kind][phase], 3));
  byId('detail-name').textContent = record.name;
  byId('detail-facts').replaceChildren(
      table([], [['Loader', record.loader], ['Source', record.source], ['Loaded by', origin]]),
      element('h3', {}, 'Time'),
      table(['ms', ...PHASES.map(phaseLabel)],
            [['own', ...times('own_ns')], ['total', ...times('total_ns')]]),
      element('details', {}, element('summary', {}, `Methods that ran: ${ran.length}`),
              table([], ran.map(method => [method.tier, method.name]))));
  byId('layout').textContent = layout;
  byId('detail').hidden = false;
  byId('detail').scrollTop = 0;
}

function showFigures() {
  const preloaded = profile.classes.filter(record => record.preloaded).length;
  const regions = profile.pages.regions.filter(region => region.name !== 'profiler');
  const pages = kind => count(sum(regions.map(region => region[kind])));
  const tier = name => count(profile.methods.filter(method => method.tier === name).length);
  const figures = {
    [profile.from_zygote ? 'Child of a zygote' : 'Fresh process']:
        `${millis(profile.wall_ns, 1)} ms`,
    'Loading and initialising': `${millis(sum(Object.values(profile.phases_ns)), 1)} ms`,
    'Classes loaded / preloaded':
        `${count(profile.classes.length - preloaded)} / ${count(preloaded)}`,
    'Methods: OAT / JIT / interpreted': `${tier('oat')} / ${tier('jit')} / ${tier('interpreted')}`,
    'Pages shared / private': `${pages('shared')} / ${pages('private')}`,
  };
  document.title = byId('command').textContent = `Morula profile: ${profile.command}`;
  for (const [label, value] of Object.entries(figures)) {
    byId('figures').append(element('div', {}, element('dt', {}, label), element('dd', {}, value)));
  }
  byId('phases').append(...PHASES.map((phase, i) => legendEntry(
      PHASE_COLOURS[i], `${phaseLabel(phase)} ${millis(profile.phases_ns[phase], 1)} ms`)));
}

function addList(parent, title, headings, items, toCells) {
  if (!items.length) return;
  const more = items.length > 12 ? `and ${count(items.length - 12)} more` : '';
  byId(parent).append(element('div', {}, element('h3', {}, title),
                              table(headings, items.slice(0, 12).map(toCells)),
                              element('span', {className: 'hint'}, more)));
}

function showLists() {
  const {advice} = profile;
  addList('advice', 'Slowest initialisers', [], advice.slow_initializers,
          entry => [`${millis(entry.own_ns)} ms`, entry.name]);
  addList('advice', `Worth preloading, to save ${millis(advice.preloading_saves_ns, 1)} ms`, [],
          advice.worth_preloading, name => [name]);
  addList('advice', 'Preloaded and unused', [], advice.unused_preloaded, name => [name]);
  addList('advice', 'Sought in vain', [], profile.failed_lookups,
          entry => [`${millis(entry.own_ns)} ms`, entry.name, entry.loader]);
  addList('tables', 'Class tables',
          ['loader', 'classes', 'load factor', 'hits', 'misses', 'found at probe 1, 2, \u2026'],
          profile.class_tables,
          entry => [entry.loader, count(entry.size), entry.load_factor.toFixed(2),
                    count(entry.hits), count(entry.misses), entry.probe_lengths.join(', ')]);
  const compiled = profile.methods.filter(method => method.compilations);
  addList('tables', 'Longest compilations', [], compiled.sort((a, b) => b.compile_ns - a.compile_ns),
          method => [`${millis(method.compile_ns, 1)} ms`,
                     `${profile.classes[method.class].name}.${method.name.split('(')[0]}`]);
}

showFigures();
showLists();
const classTable = new ClassTable(showClass);
const flameChart = new FlameChart(showClass);
showPageMap();
onresize = () => {
  flameChart.draw();
  showPageMap();
};
byId('close-detail').onclick = () => { byId('detail').hidden = true; };
onkeydown = event => { if (event.key === 'Escape') byId('detail').hidden = true; };
