// Tag completion, as an ARIA combobox. A field holds a "query", free-text "tags" or one "tag".

import { section, send } from './api.js';
import { element } from './page.js';

const SUGGESTIONS = 8;
const PAUSE_MILLIS = 100;

/** Quotes are never wrong in either syntax, so only the plainest tags go without. */
function quoted(tag) {
  const plain = /^[\p{L}\p{N}][\p{L}\p{N}._=+:/-]*$/u.test(tag) && !/^(AND|OR|NOT)$/.test(tag);
  return plain ? tag : `"${tag.replaceAll('"', '""')}"`;
}

/** The tag that is being typed at the caret: where it lies, and what separates it from the next. */
function typing(input) {
  const { value, selectionStart: caret, dataset: { complete: syntax } } = input;
  if (syntax === 'tag') {
    return { start: 0, end: value.length, prefix: value, print: (tag) => tag };
  }
  const masked = value.slice(0, caret).replace(/"(?:[^"]|"")*"(?!")/g, (closed) => '\0'.repeat(closed.length));
  const commas = syntax === 'tags' && value.replace(/"[^"]*"/g, '').includes(',');
  const inWord = commas ? '[^,\\0]' : syntax === 'query' ? '[^\\s,()\\0]' : '[^\\s\\0]';
  const open = masked.indexOf('"');
  let start = open >= 0 ? open : masked.search(new RegExp(`${inWord}*$`));
  start += masked.slice(start).match(syntax === 'query' ? /^-*/ : /^\s*/)[0].length;
  const end = caret + value.slice(caret).match(open >= 0 ? /^(?:[^"]*")?/ : new RegExp(`^${inWord}*`))[0].length;
  const separator = end < value.length ? '' : commas ? ', ' : ' ';
  const prefix = value.slice(open >= 0 ? open + 1 : start, caret).replaceAll('""', '"');
  return { start, end, prefix, print: (tag) => quoted(tag) + separator };
}

export function complete(input, number) {
  const list = element('ul', { id: `completions-${number}`, role: 'listbox', 'aria-label': 'Tags', hidden: '' });
  const box = element('span', { class: `combo ${input.className}` });
  const focused = document.activeElement === input;
  input.replaceWith(box);
  box.append(input, list);
  if (focused) {
    input.focus();
  }
  Object.entries({
    role: 'combobox', 'aria-autocomplete': 'list', 'aria-controls': list.id, 'aria-expanded': false,
    autocomplete: 'off', autocapitalize: 'off', spellcheck: false,
  }).forEach(([name, value]) => input.setAttribute(name, value));

  let offered = [];
  let active = -1;
  let timer;

  function highlight(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute('aria-selected', i === index));
    input.setAttribute('aria-activedescendant', list.children[index]?.id ?? '');
  }

  function offer(tags) {
    offered = tags;
    list.replaceChildren(...tags.map((tag, i) =>
      element('li', { id: `${list.id}-${i}`, role: 'option' },
        element('span', {}, tag.name), element('span', { class: 'count' }, tag.count.toLocaleString('en-US')))));
    list.hidden = tags.length === 0;
    input.setAttribute('aria-expanded', !list.hidden);
    highlight(-1);
  }

  function close() {
    clearTimeout(timer);
    timer = undefined;
    offer([]);
  }

  function accept(index) {
    const { start, end, print } = typing(input);
    input.setRangeText(print(offered[index].name), start, end, 'end');
    close();
  }

  async function suggest() {
    const asked = timer;
    const { prefix } = typing(input);
    const url = `${section}/tags?${new URLSearchParams({ prefix, limit: SUGGESTIONS })}`;
    // The field works without suggestions, so a failure here is not worth an interruption.
    const { tags = [] } = prefix.trim() ? await send('GET', url).catch(() => ({})) : {};
    if (asked === timer) {
      offer(tags);
    }
  }

  input.addEventListener('input', () => {
    highlight(-1);
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE_MILLIS);
  });
  input.addEventListener('blur', close);
  input.form.addEventListener('submit', close);
  input.addEventListener('keydown', (event) => {
    if (list.hidden || event.isComposing) {
      return;
    }
    if (event.key === 'ArrowDown') {
      highlight((active + 1) % offered.length);
    } else if (event.key === 'ArrowUp') {
      highlight((active <= 0 ? offered.length : active) - 1);
    } else if ((event.key === 'Enter' || event.key === 'Tab') && active >= 0) {
      accept(active);
    } else if (event.key === 'Escape') {
      close();
    } else {
      return;
    }
    event.preventDefault();
  });
  // Pressing would otherwise take the focus, and so close the list before the click.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', (event) => {
    event.preventDefault();
    const index = [...list.children].indexOf(event.target.closest('li'));
    if (index >= 0) {
      accept(index);
    }
  });
}
