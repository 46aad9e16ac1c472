// Previews a file, lets its columns be mapped, and imports it with its progress and its report.

import { Refused, exchange, parse, section, send, unanswered, withParameters } from './api.js';
import { chips, count, element, explanation, home, paragraph, withProgress } from './page.js';

const START_BYTES = 2 ** 21;
const SHOWN_ITEMS = 8;
const SHOWN_CHARS = 80;

const ROLES = {
  ignore: 'Nothing', key: 'Key', name: 'Name', tags: 'Tags', dimension: 'A dimension', url: 'Link, as key and value', value: 'Value',
  valueBase64: 'Value in Base64', description: 'Description', type: 'Type', contentType: 'Content type', createdAt: 'Created',
  updatedAt: 'Updated', expiresAt: 'Expires',
};

let latestPreview = 0;

const cut = (text = '') => text.length > SHOWN_CHARS ? `${text.slice(0, SHOWN_CHARS)}…` : text;
const mappingOf = (form) => [...form.querySelectorAll('[data-column]')];

function table(caption, headings, rows) {
  return element('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': caption },
    element('table', {},
      element('caption', {}, caption),
      element('thead', {}, element('tr', {}, ...headings.map((heading) => element('th', {}, heading)))),
      element('tbody', {}, ...rows.map((cells) => element('tr', {}, ...cells.map((cell) => element('td', {}, cell)))))));
}

function failures({ errors, failed }) {
  const caption = failed > errors.length ? `The first ${count(errors.length, 'row')} that failed` : 'Rows that failed';
  return errors.length > 0 && table(caption, ['Row', 'Line', 'Why'], errors.map(({ row, line, detail }) => [String(row), String(line ?? ''), detail]));
}

function notes(result) {
  return result.notes.length > 0 && element('ul', { class: 'notes' }, ...result.notes.map((note) => element('li', {}, note)));
}

/** Only the columns that the visitor has chosen for are named, so that the rest are read as their program means them. */
function importUrl(form) {
  const { format, charset, split, dates, sheet, path, searchPaths, replaceDamaged, headless } = Object.fromEntries(new FormData(form));
  const chosen = mappingOf(form).filter((select) => select.dataset.chosen).map((select) => `${select.dataset.column}:${select.value}`);
  const columns = chosen.join(',') || (headless && '@1:ignore');
  return withParameters(`${section}/import`, { format, charset, split, dates, sheet, path, searchPaths, replaceDamaged, columns });
}

function mapping(form, columns) {
  const chosen = new Set(mappingOf(form).filter((select) => select.dataset.chosen).map((select) => select.dataset.column));
  return element('div', { class: 'choices', id: 'columns' }, ...columns.map(({ name, becomes }) => {
    const options = Object.entries({ ...ROLES, [becomes]: ROLES[becomes] ?? becomes.split(',').map((role) => ROLES[role] ?? role).join(' and ') })
      .map(([role, label]) => element('option', { value: role, ...role === becomes && { selected: '' }, ...!ROLES[role] && { disabled: '' } }, label));
    return element('label', {}, name, element('select', { 'data-column': name, ...chosen.has(name) && { 'data-chosen': 'true' } }, ...options));
  }));
}

function shown(form, result) {
  const items = (result.items ?? []).slice(0, SHOWN_ITEMS);
  const readAs = [result.program && `an export of ${result.program}`, result.format, result.charset].filter(Boolean).join(', ');
  return [
    element('h3', {}, 'Preview'),
    element('p', { class: 'muted' }, `Read as ${readAs}. Nothing is stored until you import.`),
    result.columns.length > 0 && element('h3', {}, 'What each column becomes'),
    result.columns.length > 0 && mapping(form, result.columns),
    notes(result),
    items.length > 0 && table('The first items', ['Key', 'Name', 'Tags', 'Value', 'Description'],
      items.map((item) => [cut(item.key), cut(item.name), chips(item.tags), cut(item.value ?? count(item.size, 'byte')), cut(item.description)])),
    failures(result),
  ].filter(Boolean);
}

/** The start of a large file is tried first, which does for all but archives. */
async function previewOf(url, file) {
  const start = new Uint8Array(await file.slice(0, START_BYTES).arrayBuffer());
  const lines = file.size > START_BYTES && file.slice(0, start.lastIndexOf(10) + 1 || START_BYTES);
  const result = lines && await send('POST', url, lines).catch(() => undefined);
  return result?.items?.length >= SHOWN_ITEMS ? result : send('POST', url, file);
}

/** Runs after a field of the form has changed. */
export async function preview(form, field) {
  const host = form.querySelector('#preview');
  const [file] = form.elements.file.files;
  const number = ++latestPreview;
  if (field.dataset.column !== undefined) {
    field.dataset.chosen = 'true';
    // Only a few things can come from several columns.
    mappingOf(form).filter((other) => other !== field && other.value === field.value && !['tags', 'dimension', 'ignore'].includes(field.value))
      .forEach((other) => Object.assign(other, { value: 'ignore' }).setAttribute('data-chosen', 'true'));
  } else if (['file', 'format', 'sheet', 'path', 'charset', 'headless'].includes(field.name)) {
    host.replaceChildren();
  }
  form.querySelector('#report').replaceChildren();
  form.querySelector('.progress').hidden = true;
  if (!file) {
    return;
  }
  host.setAttribute('aria-busy', true);
  const content = await previewOf(withParameters(importUrl(form), { preview: true }), file).then((result) => shown(form, result), (failure) => {
    form.querySelector('.options').open = true;
    const note = explanation(failure.problem ?? { detail: 'The file cannot be read' });
    note.setAttribute('role', 'alert');
    note.append(.../\w=/.test(note.textContent) ? [paragraph('On this page, such choices are under “How to read it”.')] : []);
    return [note, host.querySelector('#columns')].filter(Boolean);
  });
  if (number === latestPreview) {
    const column = document.activeElement.dataset.column;
    host.replaceChildren(...content);
    host.removeAttribute('aria-busy');
    mappingOf(form).find((select) => select.dataset.column === column)?.focus();
  }
}

function lastWholeLine({ status, responseText: text }) {
  const end = text.lastIndexOf('\n');
  return parse(status, end < 0 ? '' : text.slice(text.lastIndexOf('\n', end - 1) + 1, end));
}

async function upload(url, file, watchUpload, show) {
  const request = await exchange('POST', url, file, { Accept: 'application/x-ndjson' }, (sent) => {
    watchUpload(sent);
    sent.onprogress = () => {
      const line = lastWholeLine(sent);
      if (line.done === false) {
        show(line.percent, `${count(line.imported, 'row')} imported, ${line.failed} failed`);
      }
    };
  });
  const last = request.status === 200 ? lastWholeLine(request) : parse(request.status, request.responseText);
  if (!last.done || last.status >= 300) {
    throw last.detail ? new Refused(last) : unanswered();
  }
  return last;
}

function report(result) {
  const summary = [
    `Imported ${count(result.imported, 'row')}: ${count(result.created, 'new item')}, ${result.updated.toLocaleString('en-US')} changed.`,
    result.failed > 0 && `${count(result.failed, 'row')} failed.`,
    result.skipped > 0 && `${count(result.skipped, 'row')} skipped, for the reasons below.`,
    result.ignoredColumns.length > 0 && `Ignored columns: ${result.ignoredColumns.join(', ')}.`,
  ];
  return element('div', {},
    element('div', { class: result.failed > 0 ? 'note warn' : 'note good' },
      paragraph(summary.filter(Boolean).join(' '), ' ', element('a', { href: home }, 'See the items'))),
    notes(result),
    failures(result));
}

export const writes = {
  async import(form, { file, message }) {
    latestPreview++;
    form.querySelector('#preview').removeAttribute('aria-busy');
    form.querySelector('#report').replaceChildren();
    const result = await withProgress(form, (...progress) => upload(withParameters(importUrl(form), { message }), file, ...progress));
    form.querySelector('#report').append(report(result));
    form.querySelector('#report').scrollIntoView({ block: 'nearest' });
    document.getElementById('export').hidden &&= result.imported === 0;
  },
};
