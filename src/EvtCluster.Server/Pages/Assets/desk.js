// The server renders every page. This script only sends forms without leaving the page, and swaps in fresh parts.
'use strict';

const marked = { 'X-Evt-Script': '1' };
const parse = text => new DOMParser().parseFromString(text, 'text/html');

// Gives the answering page, or null when the browser is sent elsewhere. Throws the server's own words for a refusal.
async function ask(url, options) {
  const response = await fetch(url, { ...options, headers: marked }).catch(() => {
    throw new Error('The service does not answer. Check the connection and try again.');
  });
  const next = response.headers.get('X-Evt-Go-To');
  if (next) {
    location.assign(next);
    return null;
  }
  const text = await response.text();
  if (!response.ok || response.headers.has('X-Evt-Refused')) throw new Error(text);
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
  if (message) form.append(Object.assign(document.createElement('p'), { className: 'problem', role: 'alert', textContent: message }));
}

async function send(form, button) {
  const turn = form.turn = (form.turn ?? 0) + 1;
  const fields = new FormData(form, button);
  const action = button?.getAttribute('formaction') ?? form.getAttribute('action');
  const label = button?.textContent;
  if (button?.dataset.busy) button.textContent = button.dataset.busy;
  form.ariaBusy = 'true';
  complain(form, null);
  try {
    const page = await (form.method === 'post'
      ? ask(action, { method: 'POST', body: fields })
      : ask(`${action}?${new URLSearchParams(fields)}`));
    // An older answer must not overwrite a newer one.
    if (turn === form.turn) swap(form.dataset.shows, page);
  } catch (refusal) {
    if (turn === form.turn) {
      complain(form, refusal.message);
      document.getElementById(form.dataset.shows)?.classList.add('outdated');
    }
  } finally {
    if (button) button.textContent = label;
    if (turn === form.turn) form.ariaBusy = 'false';
  }
}

document.addEventListener('submit', event => {
  const form = event.target;
  event.preventDefault();
  if (form.ariaBusy !== 'true' && (!form.dataset.confirm || confirm(form.dataset.confirm))) send(form, event.submitter);
});

document.addEventListener('input', ({ target }) => {
  if (target.matches('[data-filter]')) return filter();
  if (target.dataset.labels) target.ariaValueText = target.nextElementSibling.value = target.dataset.labels.split('|')[target.value];
  if (target.form?.method === 'get') send(target.form);
  // What was shown no longer answers what the form now holds.
  else document.getElementById(target.form?.dataset.shows)?.classList.add('outdated');
});

async function keepFresh(id) {
  for (let seconds; (seconds = Number(document.getElementById(id)?.dataset.reload)) > 0;) {
    await new Promise(wake => setTimeout(wake, seconds * 1000));
    if (document.hidden) continue;
    const page = await ask(location.href).catch(() => undefined);
    document.getElementById('offline').hidden = page !== undefined;
    if (!document.getElementById(id).querySelector('.problem, [aria-busy="true"]')) swap(id, page);
  }
}

document.querySelectorAll('[data-reload]').forEach(part => keepFresh(part.id));
