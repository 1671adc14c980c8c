'use strict';
// Every text from the project reaches the document through element(), as a text node or an attribute's value.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const pagesById = new Map(data.pages.map((page) => [page.id, page]));
let shown = pagesById.get(data.start) || data.pages[0];
const languages = [...new Set(data.pages.map((page) => page.language).filter(Boolean))];
let language = languages[0];
const inLanguage = (page) => !page.language || page.language === language;

function element(tag, attributes = {}, children = []) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of [].concat(children)) node.append(child);
  return node;
}

const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
const linkTo = (page) => `#page-${page.id}`;

// The first `textColumns` columns hold text, and the rest numbers.
function tableRow(tag, cells, textColumns) {
  return element('tr', {}, cells.map((cell, i) => element(tag, i < textColumns ? {} : {class: 'number'}, cell)));
}

function table(headings, rows, textColumns) {
  return element('table', {}, [element('thead', {}, tableRow('th', headings, textColumns)), element('tbody', {}, rows)]);
}

// Pointing at either node lights up both.
function pair(first, second) {
  for (const node of [first, second]) {
    for (const [event, lit] of [['mouseenter', true], ['mouseleave', false]]) {
      node.addEventListener(event, () => (node === first ? second : first).classList.toggle('lit', lit));
    }
  }
}

// Pages

function press(touch) {
  const next = pagesById.get(touch.goto);
  const missing = touch.goto !== null && !next ? ` (there is no page ${touch.goto})` : '';
  if (next) {
    location.hash = linkTo(next);
    route();
  }
  byId('action').textContent = `Pressed: ${touch.label}${missing}`;
}

function addAreas(page, kind, title, items) {
  if (!items.length) return;
  const rows = items.map((item) => {
    const [x, y, width, height] = item.box;
    const area = element(kind === 'touch' ? 'button' : 'div', {class: `area ${kind}`, title: item.label},
                         element('span', {}, item.label));
    area.style.left = `${100 * x / page.width}%`;
    area.style.top = `${100 * y / page.height}%`;
    area.style.width = `${100 * width / page.width}%`;
    area.style.height = `${100 * height / page.height}%`;
    if (kind === 'touch') area.addEventListener('click', () => press(item));
    // Where touch areas overlap, the one listed first is on top.
    byId('areas').prepend(area);
    const next = pagesById.get(item.goto);
    const label = next ? element('a', {href: linkTo(next)}, item.label || next.name) : item.label;
    const row = tableRow('td', [label, ...item.box.map(String)], 1);
    pair(area, row);
    return row;
  });
  byId('tables').append(element('section', {class: 'card'}, table([title, 'x', 'y', 'width', 'height'], rows, 1)));
}

// Fitting magnifies by whole numbers only, which keeps every pixel square.
function resize() {
  if (!shown || byId('pages').hidden) return;
  const bezel = 32;
  const toolbars = 190;
  const room = Math.min((byId('stage').clientWidth - bezel) / shown.width,
                        Math.max(240, innerHeight - toolbars) / shown.height);
  const zoom = Number(byId('zoom').value) || (room >= 1 ? Math.min(2, Math.floor(room)) : room);
  byId('screen').style.width = `${shown.width * zoom}px`;
  byId('screen').style.height = `${shown.height * zoom}px`;
  byId('picture').classList.toggle('magnified', zoom >= 1);
}

function markCurrent(link, current) {
  if (current) link.setAttribute('aria-current', 'page');
  else link.removeAttribute('aria-current');
}

function showPage(page) {
  shown = page;
  language = page.language || language;
  byId('language').value = language;
  byId('page-name').textContent = page.name;
  byId('page-id').textContent = `page ${page.id}${page.id === data.start ? ', shown at start' : ''}`;
  byId('picture').src = page.picture;
  byId('picture').alt = page.name;
  byId('action').textContent = page.touches.length ? 'Click a button on the screen to press it.' : '';
  byId('tab-pages').href = linkTo(page);
  byId('areas').replaceChildren();
  byId('tables').replaceChildren();
  addAreas(page, 'touch', 'Touch area', page.touches);
  addAreas(page, 'field', 'Variable', page.fields);
  const links = byId('thumbnails').children;
  data.pages.forEach((other, i) => {
    markCurrent(links[i], other === page);
    links[i].hidden = !inLanguage(other);
  });
  links[data.pages.indexOf(page)].scrollIntoView({block: 'nearest'});
}

function switchLanguage() {
  language = byId('language').value;
  const pages = data.pages.filter(inLanguage);
  const page = pages.find((other) => other.original === shown.original) || pages[0];
  location.hash = linkTo(page);
  showPage(page);
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.tagName === 'SELECT' || byId('pages').hidden) return;
  const pages = data.pages.filter(inLanguage);
  const next = pages[pages.indexOf(shown) + {ArrowLeft: -1, ArrowRight: 1}[event.key]];
  if (next) location.hash = linkTo(next);
  if (event.key === 't') byId('show-touches').click();
  if (event.key === 'v') byId('show-fields').click();
}

function setUpPages() {
  if (!shown) {
    byId('viewer').replaceChildren(element('p', {class: 'empty'}, 'This project has no pages.'));
    byId('thumbnails').hidden = true;
    return;
  }
  for (const page of data.pages) {
    byId('thumbnails').append(element('a', {href: linkTo(page)}, [
      element('img', {loading: 'lazy', src: page.picture, alt: '', width: page.width, height: page.height}),
      element('p', {}, [element('span', {}, page.name), element('span', {class: 'muted'}, String(page.id))]),
    ]));
  }
  const screen = byId('screen');
  for (const name of ['show-touches', 'show-fields']) {
    const apply = () => screen.classList.toggle(name, byId(name).checked);
    byId(name).addEventListener('change', apply);
    addEventListener('pageshow', apply);
  }
  screen.addEventListener('mousemove', (event) => {
    const box = screen.getBoundingClientRect();
    const x = Math.floor((event.clientX - box.left) * shown.width / box.width);
    const y = Math.floor((event.clientY - box.top) * shown.height / box.height);
    byId('position').textContent = `${x}, ${y}`;
  });
  screen.addEventListener('mouseleave', () => byId('position').replaceChildren());
  byId('language').append(...languages.map((name) => element('option', {}, name)));
  byId('language').hidden = languages.length < 2;
  byId('language').addEventListener('change', switchLanguage);
  byId('zoom').addEventListener('change', resize);
  addEventListener('resize', resize);
  addEventListener('keydown', onKey);
}

// Memory

function amount(size, unit) {
  if (unit !== 'byte' || size < 10240) return count(size, unit);
  const [scale, name] = size < 1048576 ? [1024, 'KiB'] : [1048576, 'MiB'];
  return `${Number((size / scale).toFixed(1))} ${name}`;
}

function address(value, space) {
  const digits = Math.max(4, (space.start + Math.max(space.size, 1) - 1).toString(16).length);
  return `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}

// Gives each region a colour and any fault. Returns how much they cover together, and where the last ends.
function survey(space, regions) {
  let used = 0;
  let last = null;
  let end = 0;
  regions.forEach((region, i) => {
    region.end = region.start + region.size;
    region.colour = `hsl(${(212 + i * 47) % 360} 62% 58%)`;
    if (region.start < end) region.fault = `overlaps ${last.name}`;
    if (space.size && region.end > space.start + space.size) region.fault = 'passes the end';
    used += Math.max(0, region.end - Math.max(end, region.start));
    if (region.end > end) [end, last] = [region.end, region];
  });
  return {used, end};
}

function bar(space, regions, rows, from, to, kind) {
  const blocks = regions.map((region, i) => {
    const block = element('i', {title: `${region.name}: ${amount(region.size, space.unit)}`});
    block.style.left = `${100 * (region.start - from) / (to - from)}%`;
    block.style.width = `${100 * region.size / (to - from)}%`;
    block.style.background = region.fault ? 'var(--fault)' : region.colour;
    pair(block, rows[i]);
    return block;
  });
  const ends = [from, Math.max(from, to - 1)].map((value) => element('span', {}, address(value, space)));
  return [element('div', {class: `bar ${kind}`}, blocks), element('div', {class: 'scale'}, ends)];
}

function regionRow(space, region) {
  const swatch = element('span', {class: 'swatch'});
  swatch.style.background = region.colour;
  const name = [swatch, region.name, region.fault ? element('span', {class: 'fault'}, region.fault) : ''];
  const last = Math.max(region.start, region.end - 1);
  return tableRow('td', [name, address(region.start, space), address(last, space), amount(region.size, space.unit)], 1);
}

function spaceCard(space) {
  const regions = data.regions.filter((region) => region.space === space.name).sort((a, b) => a.start - b.start);
  const {used, end} = survey(space, regions);
  const percent = 100 * used / space.size;
  const share = used && percent < 1 ? 'under 1' : Math.round(percent);
  const capacity = space.size ? ` of ${amount(space.size, space.unit)} (${share}%)` : '';
  const card = element('section', {class: 'card'}, element('div', {class: 'heading'}, [
    element('h2', {}, space.name),
    element('span', {class: 'muted'}, amount(used, space.unit) + capacity),
  ]));
  if (!regions.length) return card;

  // A memory that is mostly free gets a second bar for the stretch in use.
  const rows = regions.map((region) => regionRow(space, region));
  const top = Math.max(end, space.start + space.size);
  const sparse = end - regions[0].start < (top - space.start) / 2;
  card.append(...bar(space, regions, rows, space.start, top, sparse ? 'whole' : ''));
  if (sparse) card.append(...bar(space, regions, rows, regions[0].start, end, ''));
  card.append(element('details', regions.length <= 24 ? {open: ''} : {}, [
    element('summary', {}, count(regions.length, 'item')),
    table(['Name', 'First', 'Last', 'Size'], rows, 1),
  ]));
  return card;
}

function fillMemory() {
  const cards = data.spaces.map(spaceCard);
  byId('memory').append(...(cards.length ? cards : [element('p', {class: 'empty'}, 'There is no memory map.')]));
}

// Assumptions, or for a vendor's folder its problems

function fillNotes() {
  const addCard = (title, introduction, notes) => {
    if (!notes.length) return;
    const rows = notes.map(({name, path, text}) =>
      tableRow('td', [element('code', {}, name), path ? `${path}: ${text}` : text], 2));
    byId('notes').append(element('section', {class: 'card'}, [
      element('h2', {}, title),
      element('p', {class: 'muted'}, introduction),
      table(['Name', 'Detail'], rows, 2),
    ]));
  };
  addCard('Assumptions', 'This output rests on these guesses. docs/compatibility.md says how to settle each one.',
          data.assumptions);
  addCard('Problems', 'What panelc inspect finds in this folder.', data.problems);
}

// The address bar holds the view, so links and the browser's Back button work.

function route() {
  const view = {'#memory': 'memory', '#notes': 'notes'}[location.hash] || 'pages';
  for (const name of ['pages', 'memory', 'notes']) {
    byId(name).hidden = name !== view;
    markCurrent(byId(`tab-${name}`), name === view);
  }
  if (view === 'memory' && !byId('memory').firstChild) fillMemory();
  if (view !== 'pages' || !shown) return;
  const page = data.pages.find((other) => linkTo(other) === location.hash) || pagesById.get(data.start) || data.pages[0];
  if (page !== shown || !byId('picture').src) showPage(page);
  resize();
}

const notes = data.assumptions.length + data.problems.length;
document.title = `${data.title} – preview`;
byId('title').textContent = data.title;
const resolution = shown && !data.display.includes(':') && `${shown.width} × ${shown.height}`;
byId('summary').textContent = [data.display, resolution, count(data.pages.length, 'page')].filter(Boolean).join(' · ');
byId('tab-notes').textContent = `${data.problems.length ? 'Problems' : 'Assumptions'} (${notes})`;
byId('tab-notes').hidden = !notes;
setUpPages();
fillNotes();
addEventListener('hashchange', route);
route();
