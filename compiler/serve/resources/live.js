'use strict';
// Whatever comes from the project is put into the page as text, never as markup.

const MOST_TRAFFIC_LINES = 500;
const SENDERS = {host: 'From the firmware', display: 'From the display', simulator: 'From the simulator'};
const UPLOAD_STATES = {
  idle: ['Waiting for a build', ''], sending: ['Sending', 'busy'], sent: ['Sent', 'good'],
  failed: ['Failed', 'fault'], withheld: ['Not sent', 'busy'],
};

const $ = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const plural = (count, word) => `${count} ${word}${count === 1 ? '' : 's'}`;

let state = null;
let scale = 1;

function make(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Leaves a part alone unless its data has changed, so that focus and selections last. Returns whether it has.
const drawnFrom = new Map();
function fill(id, data, children) {
  const key = JSON.stringify(data);
  if (drawnFrom.get(id) === key) return false;
  drawnFrom.set(id, key);
  $(id).replaceChildren(...children());
  return true;
}
const say = (id, text) => fill(id, text, () => [text]);

// Actions

let toastTimer;
function toast(text) {
  say('toast', text);
  $('toast').hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => { $('toast').hidden = true; }, 5000);
}

// They go one at a time, so that a release never overtakes its press. Resolves to whether it was carried out.
let actions = Promise.resolve();
function post(path, fields = {}) {
  return actions = actions.then(async () => {
    const reply = await fetch(path, {method: 'POST', body: new URLSearchParams(fields instanceof Function ? fields() : fields)});
    if (!reply.ok) toast(await reply.text());
    return reply.ok;
  }).catch(() => false);
}

// The display

function fitScreen() {
  const display = state?.display;
  if (!display) return;
  const frame = 30;
  const room = Math.min(($('stage').clientWidth - frame) / display.width,
                        ($('stage').clientHeight - frame - $('knob').offsetHeight) / display.height);
  // Whole steps keep every pixel sharp.
  scale = room >= 1 ? Math.floor(room) : Math.max(room, 0.1);
  $('glass').style.width = `${display.width * scale}px`;
  $('glass').style.height = `${display.height * scale}px`;
  $('screen').classList.toggle('magnified', scale > 1);
}

async function loadScreen(frame) {
  $('screen').src = `/screen.png?frame=${frame}`;
  await new Promise((done) => { $('screen').onload = $('screen').onerror = done; });
}

function pointOf(event) {
  const box = $('glass').getBoundingClientRect();
  return {x: Math.floor((event.clientX - box.left) / scale), y: Math.floor((event.clientY - box.top) / scale)};
}

// A knob's display takes no touch from a page that is not its firmware.
const takesInput = () => state?.display && !(state.display.knob && state.link);
const hasKnob = () => takesInput() && state.display.knob;
let pointer = null;
let finger = null;  // While it is down: the move that is waiting to be sent, if any.

$('glass').onpointerdown = (event) => {
  if (event.button !== 0 || finger || !takesInput()) return;
  $('glass').setPointerCapture(event.pointerId);
  finger = {move: null};
  post('/touch', {phase: 'press', ...pointOf(event)});
};
$('glass').onpointermove = (event) => {
  pointer = pointOf(event);
  inspect();
  const drag = finger;
  if (!drag) return;
  const waiting = drag.move;
  drag.move = {phase: 'move', ...pointer};
  if (waiting) return;
  post('/touch', () => {
    const {move} = drag;
    drag.move = null;
    return move;
  });
};
$('glass').onpointerup = $('glass').onpointercancel = (event) => {
  if (finger) post('/touch', {phase: 'release', ...pointOf(event)});
  finger = null;
};
$('glass').onpointerleave = () => {
  pointer = null;
  $('highlight').hidden = true;
};

const turn = (steps) => post('/turn', {steps});
$('left').onclick = () => turn(-1);
$('right').onclick = () => turn(1);
$('press').onclick = () => post('/press');
let wheelTurned = 0;
$('bezel').onwheel = (event) => {
  if (!hasKnob()) return;
  event.preventDefault();
  // A touchpad sends many small turns.
  if (event.timeStamp - wheelTurned < 60 || event.deltaY === 0) return;
  wheelTurned = event.timeStamp;
  turn(Math.sign(event.deltaY));
};
document.onkeydown = (event) => {
  if (!hasKnob() || event.target.matches('input, select') || event.altKey || event.ctrlKey || event.metaKey) return;
  const steps = {ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1}[event.key];
  const presses = (event.key === 'Enter' || event.key === ' ') && !event.target.matches('button, a, summary');
  if (steps || presses) event.preventDefault();
  if (steps) turn(steps);
  if (presses) post('/press');
};

// The widget under the pointer. The last one stays, so that its place can be copied.

function showWidget(widget) {
  $('highlight').hidden = $('widget').hidden = !widget;
  $('hint').hidden = !!widget;
  if (!widget) return;
  const [left, top, width, height] = widget.box.map((length) => `${length * scale}px`);
  Object.assign($('highlight').style, {left, top, width, height});
  say('widget-name', widget.name);
  say('widget-type', widget.type);
  say('widget-box', `[${widget.box.join(', ')}]`);
  say('widget-place', widget.place);
  say('widget-source', widget.source.trim());
  say('widget-uses', widget.uses.map((use) => `${use.what}: ${use.place}`).join('  ·  '));
}

let inspectedBuild = 0;
let inspecting = false;
let inspectAgain = false;
async function inspect() {
  inspectAgain = true;
  if (inspecting) return;
  inspecting = true;
  while (inspectAgain && pointer && state?.display) {
    inspectAgain = false;
    const widget = await fetch(`/widget?${new URLSearchParams(pointer)}`)
        .then((reply) => reply.ok ? reply.json() : null).catch(() => null);
    if (pointer) showWidget(widget);
  }
  inspecting = false;
}

// The rest of the page

function showChoices(id, names, isChosen, choose) {
  fill(id, names, () => names.map((name) => make('button', {onclick: () => choose(name)}, name)));
  names.forEach((name, index) => $(id).children[index].setAttribute('aria-pressed', isChosen(name)));
}

// Variants combine, but two displays do not.
function toggleVariant(name) {
  const hasDisplay = (one) => state.variants.some((variant) => variant.name === one && variant.display);
  const others = state.chosen.filter((one) => one !== name && !(hasDisplay(one) && hasDisplay(name)));
  state.chosen = state.chosen.includes(name) ? others : [...others, name];
  post('/variants', {names: state.chosen.join(',')});
}

function variableRow({name, type, decimals, values}) {
  const isNumber = type !== 'string' && type !== 'graph';
  const field = values.length ? make('select', {name}, ...values.map((value) => new Option(value, value))) :
      make('input', {name, spellcheck: false, autocomplete: 'off', placeholder: type === 'graph' ? 'add: 10 20 30' : '',
                     ...(isNumber && {type: 'number', step: (10 ** -decimals).toFixed(decimals)})});
  field.oninput = () => { field.dataset.edited = 'yes'; };
  field.onchange = async () => {
    const {value} = field;
    const taken = await post('/set', {name, value});
    field.setAttribute('aria-invalid', !taken);
    if (!taken || field.value !== value) return;
    delete field.dataset.edited;
    if (type === 'graph') field.value = '';
  };
  field.onblur = async () => {
    await actions;
    if (document.activeElement === field) return;
    delete field.dataset.edited;
    if (field.getAttribute('aria-invalid') === 'true') showVariables(state.display);
    field.removeAttribute('aria-invalid');
  };
  return make('label', {}, make('code', {title: name}, name), make('span', {className: 'muted'}, type), field);
}

function showVariables(display) {
  const variables = display?.variables ?? [];
  fill('variables', variables.map((one) => ({...one, value: null})), () => variables.map(variableRow));
  variables.forEach(({value}, index) => {
    const field = $('variables').children[index].lastChild;
    if (field.dataset.edited || field.value === value) return;
    if (field.options && ![...field.options].some((option) => option.value === value)) field.add(new Option(value, value));
    field.value = value;
  });
  say('variables-note', display?.unlisted ? `${display.unlisted} more are not listed.` : variables.length || !display ? '' :
      takesInput() ? 'The description has none.' : 'The firmware holds them.');
}

function showDiagnostics(id, texts) {
  const isNew = fill(id, texts, () => texts.map((text) => {
    const [heading, ...rest] = text.trimEnd().split('\n');
    const [, indent, caret] = rest[1]?.match(/^( *\| *)(\^~*)$/) ?? [];
    const excerpt = caret ? [make('pre', {}, `${rest.splice(0, 2)[0]}\n${indent}`, make('mark', {}, caret))] : [];
    return make('div', {className: 'diagnostic'}, make('p', {}, heading), ...excerpt,
                ...rest.map((note) => make('p', {className: 'muted'}, note.replace(/^ *= /, ''))));
  }));
  if (isNew) $(id).querySelectorAll('mark').forEach((mark) => {
    mark.parentNode.scrollLeft = mark.offsetLeft - mark.parentNode.clientWidth / 2;
  });
}

function showStatus(id, [text, tone]) {
  say(id, text);
  $(id).dataset.tone = tone;
}

function showTraffic(lines) {
  const list = $('traffic');
  const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 24;
  list.append(...lines.map(({from, text}) => make('li', {className: from, title: SENDERS[from]}, text)));
  while (list.children.length > MOST_TRAFFIC_LINES) list.firstChild.remove();
  if (atEnd) list.scrollTop = list.scrollHeight;
}

function show() {
  const {display, errors, warnings, upload} = state;
  const title = display?.name ?? state.project;
  document.title = `${errors.length ? '✕ ' : ''}${title} · panelc`;
  say('name', title);
  say('about', display ? [display.model, display.family, `${display.width}×${display.height}`,
                          state.link && `firmware at ${state.link}`].filter(Boolean).join('  ·  ') : '');
  showStatus('status', state.building ? ['Building', 'busy'] : errors.length ? [plural(errors.length, 'error'), 'fault'] :
      [`Built in ${((state.compile_ms + state.load_ms) / 1000).toFixed(2)} s`, 'good']);

  showChoices('pages', display?.pages ?? [], (name) => name === display.page, (name) => post('/page', {name}));
  showChoices('languages', display?.languages ?? [], (name) => name === display.language, (name) => post('/language', {name}));
  // One that is chosen but no longer declared must stay, or it could not be turned off.
  showChoices('variants', [...new Set([...state.variants.map(({name}) => name), ...state.chosen])],
              (name) => state.chosen.includes(name), toggleVariant);
  $('download').download = `${display?.page || 'screen'}.png`;
  $('download').hidden = !display;
  $('knob').hidden = !hasKnob();
  if (state.builds !== inspectedBuild && !pointer) showWidget(null);
  inspectedBuild = state.builds;
  fitScreen();

  $('errors').hidden = !errors.length;
  $('stage').classList.toggle('failed', errors.length > 0);
  say('errors-title', display ? 'The build failed. This is the last good screen.' : 'The build failed.');
  showDiagnostics('error-list', errors);
  $('warnings').hidden = !warnings.length;
  say('warnings-title', plural(warnings.length, 'warning'));
  showDiagnostics('warning-list', warnings);
  $('upload').hidden = !upload;
  if (upload) {
    showStatus('upload-state', UPLOAD_STATES[upload.state]);
    say('upload-report', upload.state === 'sending' ? upload.progress : upload.report);
  }
  showVariables(display);
  if (state.traffic.length) showTraffic(state.traffic);
}

// The server answers when it has news.
let asking = new AbortController();
let line = 0;
async function follow() {
  for (let version = 0, frame = 0; ;) {
    asking = new AbortController();
    try {
      const query = new URLSearchParams({version, line, polls: +$('polls').checked});
      state = await (await fetch(`/state?${query}`, {signal: asking.signal})).json();
    } catch {
      if (asking.signal.aborted) continue;
      document.body.classList.add('offline');
      showStatus('status', ['panelc serve has stopped', 'fault']);
      version = frame = line = 0;
      await sleep(1000);
      continue;
    }
    document.body.classList.remove('offline');
    version = state.version;
    line = state.traffic.at(-1)?.number ?? line;
    show();
    if (state.display && state.frame !== frame) {
      frame = state.frame;
      await loadScreen(`${frame}-${Date.now()}`);
      inspect();
    } else {
      await sleep(15);
    }
    while (document.hidden) await new Promise((done) => document.addEventListener('visibilitychange', done, {once: true}));
  }
}

$('restart').onclick = () => post('/restart');
$('clear').onclick = () => $('traffic').replaceChildren();
$('polls').onchange = () => {
  $('traffic').replaceChildren();
  line = 0;
  asking.abort();
};
new ResizeObserver(fitScreen).observe($('stage'));
follow();
