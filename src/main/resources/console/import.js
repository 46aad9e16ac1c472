// Sends a file to the import route, and shows its progress and its report.

import { Refused, parse, section, unanswered } from './api.js';
import { count, element, home } from './page.js';

/** With XMLHttpRequest, because fetch does not report the progress of an upload. */
function upload(url, file, show) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    const lastWholeLine = () => {
      const text = request.responseText;
      const end = text.lastIndexOf('\n');
      return parse(request.status, end < 0 ? '' : text.slice(text.lastIndexOf('\n', end - 1) + 1, end));
    };
    request.upload.onprogress = (event) => show(100 * event.loaded / event.total, 'Sending the file');
    request.onprogress = () => {
      const line = lastWholeLine();
      if (line.done === false) {
        show(line.percent, `${count(line.imported, 'row')} imported, ${line.failed} failed`);
      }
    };
    request.onerror = () => reject(unanswered());
    request.onload = () => {
      const last = request.status === 200 ? lastWholeLine() : parse(request.status, request.responseText);
      if (last.done && last.status < 300) {
        resolve(last);
      } else {
        reject(last.detail ? new Refused(last) : unanswered());
      }
    };
    request.open('POST', url);
    request.setRequestHeader('Accept', 'application/x-ndjson');
    request.send(file);
  });
}

function failures({ errors, failed }) {
  const rows = errors.map((error) =>
    element('tr', {},
      element('td', { class: 'number' }, String(error.row)),
      element('td', { class: 'number' }, String(error.line ?? '')),
      element('td', {}, error.detail)));
  return element('div', { class: 'scroll', tabindex: 0 },
    element('table', {},
      element('caption', {}, failed > errors.length ? `The first ${count(errors.length, 'row')} that failed` : 'Rows that failed'),
      element('thead', {}, element('tr', {},
        element('th', { class: 'number' }, 'Row'), element('th', { class: 'number' }, 'Line'), element('th', {}, 'Why'))),
      element('tbody', {}, ...rows)));
}

function report(result) {
  const summary = [
    `Imported ${count(result.imported, 'row')}: ${count(result.created, 'new item')}, ${result.updated.toLocaleString('en-US')} changed.`,
    result.failed > 0 && `${count(result.failed, 'row')} failed.`,
    result.skipped > 0 && `${count(result.skipped, 'row')} skipped.`,
    result.ignoredColumns.length > 0 && `Ignored columns: ${result.ignoredColumns.join(', ')}.`,
  ];
  return element('div', {},
    element('div', { class: result.failed > 0 ? 'note warn' : 'note good' },
      element('p', {}, summary.filter(Boolean).join(' '), ' ', element('a', { href: home }, 'See the items')),
      ...result.notes.map((note) => element('p', {}, note))),
    result.failed > 0 && failures(result));
}

export async function importFile(form, { file, split }) {
  const progress = form.querySelector('.progress');
  const show = (percent, stage) => {
    progress.querySelector('progress').value = percent || 0;
    progress.querySelector('p').textContent = stage;
  };
  form.querySelector('#report').replaceChildren();
  show(0, 'Sending the file');
  progress.hidden = false;
  try {
    const result = await upload(`${section}/import?split=${split}`, file, show);
    show(100, 'Finished');
    form.querySelector('#report').append(report(result));
    document.getElementById('export').hidden &&= result.imported === 0;
  } catch (failure) {
    progress.hidden = true;
    throw failure;
  }
}
