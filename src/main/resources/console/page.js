// What scripts put on a page. Text goes in as text nodes only, so it can never become markup.

import { root } from './api.js';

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

export const paragraph = (...content) => element('p', {}, ...content);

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

/** Says why a write was refused, with links to the items in its way. The API's own words advise programs. */
export function explanation(problem) {
  const items = [problem.other, problem.items, problem.pins].flat().filter((each) => each?.key);
  let text = [`${(problem.detail ?? 'The service refused this').replace(/^operations\[\d+]: /, '')}.`];
  if (problem.code === 'unauthenticated') {
    text = ['You are signed out. ', element('a', { href: `${root}/ui/sign-in`, target: '_blank' }, 'Sign in in a new tab'), ', then try again.'];
  } else if (problem.code === 'pinned' && problem.pins?.length > 0) {
    text = ['The address ', element('b', {}, problem.pins[0].address.join(',')), ' is pinned, and would no longer give its item. ',
      element('a', { href: `${home}/pins` }, 'Unpin it'), ' first.'];
  }
  return element('div', { class: 'note bad' }, paragraph(...text), itemList(items));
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

/**
 * Asks before a write, and gives the label of the button that was pressed, or nothing. Without choices, the dialog
 * only informs. A choice is a label and a style.
 */
export function ask(title, content, ...choices) {
  const buttons = choices.filter((choice) => choice?.[0]).map(([label, style]) => element('button', { value: label, class: style }, label));
  const dialog = element('dialog', { 'aria-labelledby': 'question' },
    element('h2', { id: 'question' }, title),
    ...content,
    element('form', { method: 'dialog', class: 'row' }, element('button', { autofocus: '' }, buttons.length > 0 ? 'Cancel' : 'Close'), ...buttons));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

/** The lines of a difference, as the template `changes` has them. */
export function difference(lines) {
  return lines.length > 0 && element('div', { class: 'diff', tabindex: 0, role: 'group', 'aria-label': 'Changed lines' },
    ...lines.map(({ kind, number, text }) =>
      element('div', { class: kind }, element('span', { class: 'line' }, number && String(number)), element('code', {}, text))));
}

/** Shows a form's progress bar while the work runs. That is given a function to move it, and one that does so for an upload. */
export async function withProgress(form, work) {
  const progress = form.querySelector('.progress');
  const show = (percent, stage) => {
    progress.querySelector('progress').value = percent || 0;
    progress.querySelector('p').textContent = stage;
  };
  const watchUpload = (request) => {
    request.upload.onprogress = ({ loaded, total }) => show(100 * loaded / total, `Sending the file: ${Math.floor(100 * loaded / total)}%`);
  };
  show(0, 'Sending the file');
  progress.hidden = false;
  try {
    const result = await work(watchUpload, show);
    show(100, 'Finished');
    return result;
  } catch (failure) {
    progress.hidden = true;
    throw failure;
  }
}

/** Whether the visitor has changed a field. A browser itself changes line breaks. */
export function isEdited(field) {
  if (field.options) {
    return field.selectedIndex !== Math.max(0, [...field.options].findIndex((option) => option.defaultSelected));
  }
  if (field.type === 'checkbox' || field.type === 'radio') {
    return field.checked !== field.defaultChecked;
  }
  const bare = (text) => field.type === 'textarea' ? text.replace(/\r\n?/g, '\n') : text.replace(/[\r\n]/g, '');
  return bare(field.value) !== bare(field.defaultValue);
}

export const fieldsOf = (form) => [...form.querySelectorAll(':is(input, select, textarea)[name]')];

/** Only these fields are sent, so that what others have done to the rest meanwhile stays. */
export function edits(form) {
  return Object.fromEntries(fieldsOf(form).filter(isEdited).map((field) => [field.name, field.value]));
}

export function announce(text) {
  const line = element('p', {}, text);
  document.getElementById('notice').replaceChildren(line);
  setTimeout(() => line.remove(), NOTICE_MILLIS);
}
