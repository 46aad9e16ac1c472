// Connects the scripts to whatever the page has.

import { complete } from './complete.js';
import { announce, announceWhatWasDone, explanation, tell } from './page.js';
import { writes } from './writes.js';

const all = (selector) => document.querySelectorAll(selector);

all('[data-complete]').forEach(complete);

all('form[data-write]').forEach((form) => form.addEventListener('submit', async (event) => {
  event.preventDefault();
  // A disabled button would lose the keyboard's focus.
  if (form.hasAttribute('aria-busy') || !document.body.classList.contains('ready')) {
    return;
  }
  form.setAttribute('aria-busy', true);
  tell(form);
  try {
    await writes[form.dataset.write](form, Object.fromEntries(new FormData(form)));
  } catch (failure) {
    tell(form, explanation(failure.problem ?? { detail: failure.message }));
  } finally {
    form.removeAttribute('aria-busy');
  }
}));

all('input[name=kind]').forEach((choice) => choice.addEventListener('change', () => {
  all('[data-kind]').forEach((label) => {
    label.hidden = label.dataset.kind !== choice.value;
    label.control.disabled = label.hidden;
  });
}));

all('[data-copy]').forEach((button) => button.addEventListener('click', async () => {
  const code = button.parentElement.querySelector('code');
  try {
    await navigator.clipboard.writeText(code.textContent);
    announce('Copied');
  } catch {
    // Only https and localhost have a clipboard.
    getSelection().selectAllChildren(code);
    announce('Selected, ready to copy');
  }
}));

all('time').forEach((time) => {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
});

const narrow = matchMedia('(max-width: 52rem)');
const foldFilters = () => all('details.filters').forEach((filters) => filters.toggleAttribute('open', !narrow.matches));
narrow.addEventListener('change', foldFilters);
foldFilters();

// At phone width the tabs scroll sideways.
all('.tabs [aria-current]').forEach((tab) => {
  tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.offsetWidth) / 2;
});

announceWhatWasDone();
// A page takes no write while it is being left, so that a double click adds one item.
addEventListener('pageshow', () => document.body.classList.add('ready'));
document.body.classList.add('ready');
