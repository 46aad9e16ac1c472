// The forms of an item's page.

import { LARGEST_EDITED, Refused, isRace, keepsHistory, root, section, send, typeOf, unlessAbsent, withParameters } from './api.js';
import { announce, ask, chips, difference, edits, element, home, isEdited, paragraph, tell, withProgress } from './page.js';
import { leave, refresh } from './refresh.js';

// Longer text may not fit in a URL.
const LONGEST_CHECKED = 5000;

export function stale(failure) {
  throw isRace(failure) ? new Refused({ detail: 'Someone changed the item meanwhile, so nothing was done. Look at it again' }) : failure;
}

/** One comma makes spaces part of the tags, which would join the item's tags that stand before it. */
async function keepsTagsApart(field) {
  if (!isEdited(field) || !field.value.includes(',') || field.value.length > LONGEST_CHECKED) {
    return true;
  }
  const old = new Set([...document.querySelectorAll('#tags .chip')].map((chip) => chip.textContent.trim()));
  const typed = await send('GET', `${root}/v2/tag-input?text=${encodeURIComponent(field.value)}`);
  const joined = typed.tags
    .find((tag) => !old.has(tag) && !field.value.includes(`"${tag}"`) && tag.split(/\s+/).filter((word) => old.has(word)).length > 1);
  return !joined || ask('Join these tags?', [
    paragraph('Beside a comma, spaces do not separate tags, so ', element('b', {}, joined), ' would be one tag.'),
    paragraph('To keep them apart, put commas between all the tags, or none.'),
  ], ['Join', 'danger']);
}

/** The item as it is now, with its value if that is text that an editor can hold. */
async function present(url) {
  const item = await send('GET', url).catch(unlessAbsent);
  if (!item) {
    throw new Refused({ detail: 'This item was deleted, or has expired, after you opened it, so nothing was saved. What you typed is still above' });
  }
  return item.size <= LARGEST_EDITED && !item.contentEncoding ? send('GET', `${url}?include=value`) : item;
}

function review(editor, now) {
  const texts = { base: editor.defaultValue, mine: editor.value, present: now.value, contentType: now.contentType };
  return send('POST', `${home}/review`, texts);
}

async function reportRace(form) {
  const now = await present(form.dataset.url);
  const editor = form.elements.value;
  const { theirs = [], clash } = editor && now.value !== undefined ? await review(editor, now) : {};
  const facts = { Tags: chips(now.tags), Name: now.name, Type: now.type, Description: now.description, Value: editor && now.value === undefined && 'No text any more' };
  const bothEdited = theirs.length > 0 && isEdited(editor);
  form.dataset.etag = now.etag;
  form.querySelector('button').textContent = bothEdited && !clash ? 'Save both edits' : 'Save mine anyway';
  tell(form, element('div', { class: 'note warn' },
    paragraph('Someone changed this item after you opened it, so nothing was saved. What you typed is still above. It now has:'),
    element('dl', {}, ...Object.entries(facts).filter(([, value]) => value)
      .flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)])),
    theirs.length > 0 && paragraph(bothEdited && clash ? 'They changed the same lines of the value as you did, so saving yours would undo all of this:' : 'They changed its value:'),
    difference(theirs)));
}

function goTo(editor, { line, column }) {
  const before = editor.value.split('\n', line - 1).reduce((length, text) => length + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(before + column - 1, before + column - 1);
}

/** Shows the difference, and stores text and details in one revision if the visitor agrees. */
async function saveText(form, url, details) {
  const editor = form.elements.value;
  const now = await present(form.dataset.url);
  if (now.etag !== form.dataset.etag) {
    throw new Refused({ code: 'precondition-failed' });
  }
  if (now.value === undefined) {
    throw new Refused({ detail: 'The value is no text any more. Copy what you typed, and reload the page' });
  }
  const { text, clash, difference: lines, fault } = await review(editor, now);
  const content = [
    fault && element('p', { class: 'note bad' }, `${fault.detail}.`),
    clash && element('p', { class: 'note warn' }, 'Your text takes the place of what someone else saved meanwhile.'),
    difference(lines) || paragraph('The value has this text already.'),
  ];
  const refused = fault && (await send('GET', section)).settings.documents;
  if (!await ask('Save these changes?', content, fault ? [!refused && 'Save anyway', 'danger'] : ['Save', 'primary'])) {
    if (fault) {
      tell(form, content[0]);
      goTo(editor, fault);
    }
    return false;
  }
  const { tags, name, type, description, contentType, expiresAt } = now;
  return send('PUT', url, { tags, name, type, description, contentType, expiresAt, ...details, value: text }, { 'If-Match': now.etag });
}

/** Gives an item other bytes. It keeps its tags, its details and its time of expiry. */
export function replaceValue(form, item, blob, parameters) {
  const ttl = item.expiresAt && Math.max(1, Math.round((Date.parse(item.expiresAt) - Date.now()) / 1000));
  const headers = { 'If-Match': item.etag, 'Content-Type': typeOf(blob) };
  return withProgress(form, (watch) => send('PUT', withParameters(`${item.url}/value`, { ...parameters, ttl }), blob, headers, watch));
}

/** Says where the caret is, since a document's fault is named by its line. */
export function showCaret(editor) {
  const lines = editor.value.slice(0, editor.selectionStart).split('\n');
  editor.form.querySelector('.caret')?.replaceChildren(` · line ${lines.length}, column ${lines.at(-1).length + 1}`);
}

export const writes = {
  async edit(form) {
    const { message, value, ...details } = edits(form);
    if (value === undefined && Object.keys(details).length === 0) {
      announce('Nothing has changed');
      return;
    }
    if (!await keepsTagsApart(form.elements.tags)) {
      return;
    }
    const url = withParameters(form.dataset.url, { message });
    try {
      if (value === undefined ? await send('PATCH', url, details, { 'If-Match': form.dataset.etag }) : await saveText(form, url, details)) {
        await refresh(form, 'Saved');
      }
    } catch (failure) {
      if (!isRace(failure)) {
        throw failure;
      }
      await reportRace(form);
    }
  },

  async replace(form, { file, message }) {
    const now = await send('GET', form.dataset.url);
    try {
      // A condition is checked only once an upload is whole.
      if (now.etag !== form.dataset.etag) {
        throw new Refused({ code: 'precondition-failed' });
      }
      await replaceValue(form, now, file, { message });
    } catch (failure) {
      stale(failure);
    }
    await refresh(form, 'Replaced');
  },

  async deleteItem({ dataset: { url, etag, name } }) {
    const fate = keepsHistory(await send('GET', section))
      ? ' can be restored from History for as long as that keeps it.' : ' and its value will be gone for good.';
    const message = element('input', { name: 'message', maxlength: 1024, placeholder: 'Optional' });
    if (await ask('Delete this item?', [paragraph(element('b', {}, name), fate), element('label', {}, 'Message ', message)], ['Delete', 'danger'])) {
      await send('DELETE', withParameters(url, { message: message.value }), undefined, { 'If-Match': etag }).catch(stale);
      const from = document.referrer && new URL(document.referrer);
      const isList = from && from.origin === location.origin && [home, `${home}/conflicts`].includes(from.pathname);
      leave('Deleted', isList ? from.href : home);
    }
  },
};
