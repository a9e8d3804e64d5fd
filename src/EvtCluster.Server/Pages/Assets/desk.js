// The server renders every page. This script only sends forms without leaving the page, and swaps in fresh parts.
'use strict';

const parse = text => new DOMParser().parseFromString(text, 'text/html');

// Gives the answering page, or null when the browser is sent elsewhere. Throws the server's own words for a refusal.
async function ask(url, options = {}) {
  const headers = { 'X-Evt-Script': '1', ...options.headers };
  const response = await fetch(url, { ...options, headers }).catch(() => {
    throw new Error('The service does not answer. Check the connection and try again.');
  });
  const next = response.headers.get('X-Evt-Go-To');
  if (next) {
    location.assign(next);
    return null;
  }
  const text = await response.text();
  const refused = response.headers.get('X-Evt-Refused');
  if (!response.ok || refused) throw Object.assign(new Error(text), { isConflict: refused === '412' });
  return parse(text);
}

function swap(id, page) {
  const old = document.getElementById(id);
  const fresh = page?.getElementById(id);
  if (!old || !fresh) return;
  const places = part => [...part.querySelectorAll('a, button, summary, [tabindex]')];
  const focused = places(old).indexOf(document.activeElement);
  const scrolled = [...old.querySelectorAll('.scroll')].map(box => box.scrollLeft);
  const opened = [...old.querySelectorAll('details')].map(box => box.open);
  old.replaceWith(fresh);
  fresh.querySelectorAll('.scroll').forEach((box, i) => { box.scrollLeft = scrolled[i] ?? 0; });
  fresh.querySelectorAll('details').forEach((box, i) => { box.open = opened[i] ?? box.open; });
  places(fresh)[focused]?.focus({ preventScroll: true });
  filter();
}

function filter() {
  const wanted = document.querySelector('[data-filter]')?.value.trim().toLowerCase();
  if (wanted === undefined) return;
  for (const row of document.querySelectorAll('main tbody tr')) {
    row.hidden = ![...row.cells].some(cell => cell.textContent.toLowerCase().includes(wanted));
  }
}

function complain(form, message) {
  form.querySelector('.problem')?.remove();
  if (!message) return;
  form.append(Object.assign(document.createElement('p'), { className: 'problem', role: 'alert', textContent: message }));
}

// What a field holds, and what it held as the server wrote it.
const held = field => (field.type === 'checkbox' ? field.checked : field.value);

function written(field) {
  if (field.type === 'checkbox') return field.defaultChecked;
  if (!field.options) return field.defaultValue;
  return ([...field.options].find(option => option.defaultSelected) ?? field.options[0])?.value;
}

// After someone else's change: what the user typed stays, and every other field takes the newer value, so that saving
// again undoes nothing unseen. Gives a sentence for each field that the other person changed.
function catchUp(form, newer) {
  const notes = [];
  for (const field of [...form.elements]) {
    const fresh = field.name && field.type !== 'file' && newer.elements.namedItem(field.name);
    if (!fresh?.type || field.tagName === 'BUTTON' || written(fresh) === written(field)) continue;
    const isEdited = held(field) !== written(field);
    const label = field.labels?.[0]?.firstChild.textContent.trim();
    const now = field.tagName === 'TEXTAREA' ? 'was changed' : `is now "${written(fresh)}"`;
    if (label) notes.push(`"${label}" ${now}${isEdited ? ', and saving would replace that with your entry' : ''}.`);
    if (isEdited) fresh[field.type === 'checkbox' ? 'checked' : 'value'] = held(field);
    field.replaceWith(fresh);
  }
  return notes;
}

async function explainConflict(form, refusal) {
  const page = await ask(location.href).catch(() => null);
  const same = other => other.getAttribute('action') === form.getAttribute('action');
  const newer = [...page?.forms ?? []].find(same);
  if (!newer) return refusal.message;
  return ['Someone changed this while you had it open, so nothing was saved.', ...catchUp(form, newer),
    'What you typed is kept. Check it, and send it again.'].join(' ');
}

async function send(form, button) {
  const turn = form.turn = (form.turn ?? 0) + 1;
  const fields = new FormData(form, button);
  const action = button?.getAttribute('formaction') ?? form.getAttribute('action');
  const label = button?.textContent;
  if (button?.dataset.busy) button.textContent = button.dataset.busy;
  form.ariaBusy = 'true';
  complain(form, null);
  // The server stops work on a question that a newer one has replaced.
  form.question?.abort();
  form.question = form.method === 'get' ? new AbortController() : null;
  try {
    const headers = fields.get('if-match') ? { 'If-Match': fields.get('if-match') } : {};
    const page = await (form.method === 'post'
      ? ask(action, { method: 'POST', body: fields, headers })
      : ask(`${action}?${new URLSearchParams(fields)}`, { signal: form.question.signal }));
    // An older answer must not overwrite a newer one.
    if (turn === form.turn) swap(form.dataset.shows, page);
  } catch (refusal) {
    if (turn === form.turn) {
      complain(form, refusal.isConflict ? await explainConflict(form, refusal) : refusal.message);
      document.getElementById(form.dataset.shows)?.classList.add('outdated');
    }
  } finally {
    if (button) button.textContent = label;
    if (turn === form.turn) form.ariaBusy = 'false';
  }
}

document.addEventListener('submit', event => {
  const form = event.target;
  // A form that only chooses what to show is a link, and keeps its choice in the address.
  if (form.method === 'get' && !form.dataset.shows) return;
  event.preventDefault();
  const question = event.submitter?.dataset.confirm || form.dataset.confirm;
  if (form.ariaBusy !== 'true' && (!question || confirm(question))) send(form, event.submitter);
});

document.addEventListener('input', ({ target }) => {
  if (target.matches('[data-filter]')) return filter();
  if (target.dataset.labels) {
    target.ariaValueText = target.nextElementSibling.value = target.dataset.labels.split('|')[target.value];
  }
  if (!target.form?.dataset.shows) return;
  if (target.form.method === 'get') send(target.form);
  // What was shown no longer answers what the form now holds.
  else document.getElementById(target.form.dataset.shows)?.classList.add('outdated');
});

function isInUse(part) {
  const typed = [...part.querySelectorAll('input, textarea')].some(field => held(field) !== written(field));
  return typed || part.querySelector('.problem, [aria-busy="true"], input:focus') !== null;
}

async function keepFresh(id) {
  for (let seconds; (seconds = Number(document.getElementById(id)?.dataset.reload)) > 0;) {
    await new Promise(wake => setTimeout(wake, seconds * 1000));
    if (document.hidden) continue;
    const page = await ask(location.href).catch(() => undefined);
    document.getElementById('offline').hidden = page !== undefined;
    if (!isInUse(document.getElementById(id))) swap(id, page);
  }
}

document.querySelectorAll('[data-reload]').forEach(part => keepFresh(part.id));
