// Connects the scripts to whatever the page has.

import * as add from './add.js';
import { complete } from './complete.js';
import * as edit from './edit.js';
import * as history from './history.js';
import * as imports from './import.js';
import { announce, explanation, isEdited, tell } from './page.js';
import { announceWhatWasDone } from './refresh.js';
import * as selection from './selection.js';
import * as settings from './settings.js';
import * as tags from './tags.js';

/** What each form does, by the name in its data-write. Each is given the form and its fields. */
const writes = Object.assign({}, ...[add, edit, history, imports, selection, settings, tags].map((part) => part.writes));

const all = (selector) => document.querySelectorAll(selector);
const narrow = matchMedia('(max-width: 52rem)');
let completions = 0;

/** Listens on the document, since a write replaces parts of the page. */
function on(type, selector, listener) {
  document.addEventListener(type, (event) => event.target.matches?.(selector) && listener(event.target, event));
}

on('submit', 'form[data-write]', async (form, event) => {
  event.preventDefault();
  // A disabled button would lose the keyboard's focus.
  if (form.hasAttribute('aria-busy') || !document.body.classList.contains('ready')) {
    return;
  }
  form.setAttribute('aria-busy', true);
  tell(form);
  try {
    await writes[form.dataset.write](form, Object.fromEntries(new FormData(form, event.submitter)));
  } catch (failure) {
    tell(form, explanation(failure.problem ?? { detail: failure.message }));
  } finally {
    form.removeAttribute('aria-busy');
  }
});

function showKind() {
  all('[data-kind]').forEach((label) => {
    label.hidden = label.dataset.kind !== document.querySelector('[name=kind]:checked').value;
    label.control.disabled = label.hidden;
  });
}

on('change', '[name=kind]', showKind);
on('change', '#selection [type=checkbox], [form=selection]', (box) => selection.select(box.form, box));
on('change', '[data-write=import] :not([name=message])', (field) => imports.preview(field.form, field));
['keyup', 'click'].forEach((type) => on(type, '.editor', edit.showCaret));

on('click', '[data-copy]', async (button) => {
  const code = button.parentElement.querySelector('code');
  try {
    await navigator.clipboard.writeText(code.textContent);
    announce('Copied');
  } catch {
    // Only https and localhost have a clipboard.
    getSelection().selectAllChildren(code);
    announce('Selected, ready to copy');
  }
});

addEventListener('beforeunload', (event) => {
  const editor = document.querySelector('[data-write=edit] .editor');
  if (editor && isEdited(editor) && document.body.classList.contains('ready')) {
    event.preventDefault();
  }
});

const foldFilters = () => all('details.filters').forEach((filters) => filters.toggleAttribute('open', !narrow.matches));
narrow.addEventListener('change', foldFilters);

function dress() {
  all('[data-complete]:not([role])').forEach((input) => complete(input, completions++));
  all('time').forEach((time) => {
    time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  });
  all('#selection').forEach((form) => selection.select(form));
  foldFilters();
}

document.addEventListener('refreshed', dress);
dress();

// At phone width the tabs scroll sideways.
all('.tabs [aria-current]').forEach((tab) => {
  tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.offsetWidth) / 2;
});

announceWhatWasDone();
// A page takes no write while it is being left, so that a double click adds one item.
addEventListener('pageshow', () => document.body.classList.add('ready'));
document.body.classList.add('ready');
