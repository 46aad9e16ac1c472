// What follows a write: the same page as it is now, or another page.

import { exchange } from './api.js';
import { announce, fieldsOf, home, isEdited } from './page.js';

const NOTICE = 'multikey.notice';

/** Pin and Unpin are one form, so its route names it where it has one. */
const nameOf = (form) => `${form.dataset.write?.replace('unpin', 'pin')} ${form.dataset.url}`;
const twinOf = (form, main) => [...main.querySelectorAll('form[data-write]')].find((other) => nameOf(other) === nameOf(form));

/** Puts what was typed into the new form. If such a field has changed underneath, the old form stays, and its save will say so. */
function carryOver(typedIn, twin) {
  const typed = fieldsOf(typedIn).filter(isEdited).map((field) => [field, twin?.elements[field.name]]);
  if (typed.every(([field, fresh]) => fresh && fresh.defaultValue === field.defaultValue)) {
    typed.forEach(([field, fresh]) => Object.assign(fresh, field.type === 'file' ? { files: field.files } : { value: field.value }));
  } else {
    twin?.replaceWith(typedIn);
  }
}

/** Goes to a page, and says there what was done. */
export function leave(notice, url) {
  sessionStorage.setItem(NOTICE, notice);
  document.body.classList.remove('ready');
  location.assign(url);
}

/**
 * Shows the page anew after this form's write, with what was typed in the other forms, and with the focus where it was.
 * If the page is no more, it goes to the other URL.
 */
export async function refresh(form, notice, otherwise = home) {
  const asDocument = (request) => Object.assign(request, { responseType: 'document' });
  const reply = await exchange('GET', location.href, undefined, {}, asDocument).catch(() => ({}));
  const main = reply.status === 200 && reply.response?.querySelector('main');
  if (!main) {
    leave(notice, reply.status === 404 ? otherwise : location.href);
    return;
  }
  const old = document.querySelector('main');
  const focused = document.activeElement;
  [...old.querySelectorAll('form[data-write]')]
    .filter((other) => other !== form && fieldsOf(other).some(isEdited))
    .forEach((typedIn) => carryOver(typedIn, twinOf(typedIn, main)));
  old.replaceWith(main);
  document.title = reply.response.title;
  document.dispatchEvent(new Event('refreshed'));
  const twin = twinOf(form, main);
  const target = focused.isConnected && focused !== document.body ? focused : twin?.elements[focused.name] ?? twin?.querySelector('button');
  (target?.checkVisibility?.() ? target : main).focus({ preventScroll: true });
  announce(notice);
}

export function announceWhatWasDone() {
  const notice = sessionStorage.getItem(NOTICE);
  sessionStorage.removeItem(NOTICE);
  if (notice) {
    announce(notice);
  }
}
