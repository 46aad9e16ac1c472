// What scripts put on a page. Text goes in as text nodes only, so it can never become markup.

import { root } from './api.js';

const NOTICE = 'multikey.notice';
const NOTICE_MILLIS = 5000;
const LISTED = 10;

/** The console's root for the section of this page. */
export const home = document.body.dataset.home;

export function element(name, attributes, ...children) {
  const made = document.createElement(name);
  Object.entries(attributes).forEach(([key, value]) => made.setAttribute(key, value));
  made.append(...children.filter(Boolean));
  return made;
}

export function count(number, noun) {
  return `${Number(number).toLocaleString('en-US')} ${noun}${Number(number) === 1 ? '' : 's'}`;
}

export function itemUrl(key) {
  return `${home}/items/${encodeURIComponent(key)}`;
}

export function chips(tags) {
  return element('span', { class: 'chips' }, ...tags.map((tag) => element('span', { class: 'chip' }, tag)));
}

/** The first few of these items, as links with their tags. */
export function itemList(items, limit = LISTED) {
  const rows = items.slice(0, limit).map((item) =>
    element('li', {}, element('a', { href: itemUrl(item.key) }, item.name ?? item.key), item.tags && chips(item.tags)));
  return rows.length > 0 && element('ul', { class: 'named' }, ...rows);
}

/** Says why a write was refused, with links to the items in its way. */
export function explanation(problem) {
  const items = [problem.other, problem.items, problem.pins].flat().filter((each) => each?.key);
  const text = problem.code === 'unauthenticated'
    ? ['You are signed out. ', element('a', { href: `${root}/ui/sign-in`, target: '_blank' }, 'Sign in in a new tab'), ', then try again.']
    : [`${problem.detail ?? 'The service refused this'}.`];
  return element('div', { class: 'note bad' }, element('p', {}, ...text), itemList(items));
}

/** Shows a note at the end of a form in place of the last one, or only takes that away. */
export function tell(form, note) {
  const host = form.closest('.rows > li, .row:has(> form)') ?? form;
  host.querySelector(':scope > [role=alert]')?.remove();
  if (note) {
    note.setAttribute('role', 'alert');
    host.append(note);
    note.scrollIntoView({ block: 'nearest' });
  }
}

/** Asks before a write. Without a verb, the dialog only informs. */
export function confirmed(title, content, verb, style = 'danger') {
  const dialog = element('dialog', { 'aria-labelledby': 'question' },
    element('h2', { id: 'question' }, title),
    ...content,
    element('form', { method: 'dialog', class: 'row' },
      element('button', { autofocus: '' }, verb ? 'Cancel' : 'Close'),
      verb && element('button', { value: 'yes', class: style }, verb)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    });
  });
}

/** Loads a page, by default this one, and says there what was done. */
export function finish(notice, url) {
  sessionStorage.setItem(NOTICE, notice);
  document.body.classList.remove('ready');
  if (url) {
    location.assign(url);
  } else {
    location.reload();
  }
}

export function announce(text) {
  const line = element('p', {}, text);
  document.getElementById('notice').replaceChildren(line);
  setTimeout(() => line.remove(), NOTICE_MILLIS);
}

export function announceWhatWasDone() {
  const notice = sessionStorage.getItem(NOTICE);
  sessionStorage.removeItem(NOTICE);
  if (notice) {
    announce(notice);
  }
}
