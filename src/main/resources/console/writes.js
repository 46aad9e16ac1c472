// What each form does, by the name in its data-write. Each is given the form and its fields.

import { Refused, root, section, send } from './api.js';
import { importFile } from './import.js';
import { chips, confirmed, count, element, explanation, finish, home, itemList, itemUrl, tell } from './page.js';

const PREVIEWED = 4;

// Longer text may not fit in a URL.
const LONGEST_CHECKED = 5000;

const isRace = (failure) => failure.problem?.code === 'precondition-failed';
const paragraph = (...content) => element('p', {}, ...content);

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(file.size === 0 ? '' : reader.result.slice(reader.result.lastIndexOf(',') + 1));
    reader.onerror = () => reject(new Refused({ detail: 'The file cannot be read' }));
    reader.readAsDataURL(file);
  });
}

/** Whether the visitor has changed a field. A browser itself changes line breaks. */
function isEdited(field) {
  if (field.options) {
    return field.selectedIndex !== Math.max(0, [...field.options].findIndex((option) => option.defaultSelected));
  }
  const bare = (text) => field.type === 'textarea' ? text.replace(/\r\n?/g, '\n') : text.replace(/[\r\n]/g, '');
  return bare(field.value) !== bare(field.defaultValue);
}

/** Only these fields are sent, so that what others have done to the rest meanwhile stays. */
function edits(form) {
  return Object.fromEntries([...form.querySelectorAll('[name]')].filter(isEdited).map((field) => [field.name, field.value]));
}

async function reportRace(form) {
  const now = await send('GET', form.dataset.url);
  form.dataset.etag = now.etag;
  form.querySelector('button').textContent = 'Save mine anyway';
  const facts = { Tags: chips(now.tags), Name: now.name, Type: now.type, Description: now.description };
  tell(form, element('div', { class: 'note warn' },
    paragraph('Someone changed this item after you opened it, so nothing was saved. What you typed is still above. It now has:'),
    element('dl', {}, ...Object.entries(facts).filter(([, value]) => value)
      .flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]))));
}

/** Shows what a dry run found, and asks whether to go on if the real write would be allowed. */
function previewed(title, summary, forecast, verb, style) {
  const items = forecast.changes.filter((change) => change.op === 'put').map((change) => change.item);
  const hidden = new Set([...forecast.shadows, ...forecast.shadowed].map((clash) => clash.key));
  const content = [
    paragraph(summary),
    items.length > 0 && element('h3', {}, items.length > PREVIEWED ? 'The first of them, afterwards' : 'Afterwards'),
    itemList(items, PREVIEWED),
    hidden.size > 0 && element('p', { class: 'note warn' },
      `Afterwards, at least ${count(hidden.size, 'item')} would have no /v1 address, because another carries all the same tags.`),
    forecast.refusal && explanation(forecast.refusal),
  ];
  return confirmed(title, content, forecast.allowed && verb, style);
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
  return !joined || confirmed('Join these tags?', [
    paragraph('Beside a comma, spaces do not separate tags, so ', element('b', {}, joined), ' would be one tag.'),
    paragraph('To keep them apart, put commas between all the tags, or none.'),
  ], 'Join');
}

async function link(statement) {
  await send('POST', `${section}/links`, statement);
  finish('Added');
}

export const writes = {
  import: importFile,

  async example() {
    const file = await (await fetch(`${root}/ui/assets/workshop.csv`)).blob();
    const { imported } = await send('POST', `${root}/v2/sections/workshop/import`, file);
    finish(`Loaded ${count(imported, 'item')}`, `${root}/ui/sections/workshop`);
  },

  async add(form, { kind, text, link: url, file, key, tags, name, type, description }) {
    const item = { key: key || undefined, tags, name, type, description };
    if (kind !== 'file') {
      item.value = kind === 'link' ? url : text;
    } else if (file.size > Number(form.dataset.maxBytes)) {
      throw new Refused({ detail: `A value may have at most ${count(form.dataset.maxBytes, 'byte')}` });
    } else {
      Object.assign(item, { valueBase64: await base64(file), contentType: file.type || undefined, name: name || file.name });
    }
    const added = await send('POST', `${section}/items`, item, { 'If-None-Match': '*' }).catch((failure) => {
      throw isRace(failure) ? new Refused({ detail: 'An item has this key already', other: { key } }) : failure;
    });
    finish('Added', itemUrl(added.key));
  },

  async edit(form) {
    if (!await keepsTagsApart(form.elements.tags)) {
      return;
    }
    try {
      await send('PATCH', form.dataset.url, edits(form), { 'If-Match': form.dataset.etag });
      finish('Saved');
    } catch (failure) {
      if (!isRace(failure)) {
        throw failure;
      }
      await reportRace(form);
    }
  },

  async addTags(form, { tags }) {
    await send('PATCH', form.dataset.url, { addTags: tags });
    finish('Tag added');
  },

  async deleteItem({ dataset: { url, etag, name } }) {
    if (await confirmed('Delete this item?', [paragraph(element('b', {}, name), ' and its value will be gone for good.')], 'Delete')) {
      await send('DELETE', url, undefined, { 'If-Match': etag }).catch((failure) => {
        throw isRace(failure) ? new Refused({ detail: 'Someone changed this item after you opened it. Reload the page and look again' }) : failure;
      });
      finish('Deleted', home);
    }
  },

  async pin(form) {
    // On an item's page, the address must still give the item that is shown.
    const etag = document.querySelector('[data-etag]')?.dataset.etag;
    await send('PUT', form.dataset.url, undefined, etag ? { 'If-Match': etag } : {});
    finish('Pinned');
  },

  async unpin(form) {
    await send('DELETE', form.dataset.url);
    finish('Unpinned');
  },

  async rename({ dataset: { url, tag, stored } }, fields) {
    const to = fields.to.trim();
    const forecast = await send('POST', `${url}/rename?dryRun=true`, { to });
    if (forecast.changeCount === 0) {
      throw new Refused({ detail: 'The tag has this name already' });
    }
    const target = await send('GET', `${section}/tags/${encodeURIComponent(to)}`).catch((failure) => {
      if (failure.problem?.code !== 'not-found') {
        throw failure;
      }
    });
    const title = target ? `Merge ${tag} into ${target.name}?` : `Rename ${tag} to ${to}?`;
    const merging = target ? `${target.name} is on ${count(target.count, 'item')} already, and a merge cannot be undone. ` : '';
    if (await previewed(title, `${merging}${count(stored, 'item')} will change.`, forecast, target ? 'Merge' : 'Rename', 'primary')) {
      await send('POST', `${url}/rename`, { to });
      finish(target ? 'Merged' : 'Renamed', `${home}/tags/${encodeURIComponent(to)}`);
    }
  },

  async removeTag({ dataset: { url, tag, stored } }) {
    const forecast = await send('DELETE', `${url}?dryRun=true`);
    if (await previewed(`Take ${tag} off every item?`, `${count(stored, 'item')} will change.`, forecast, 'Remove')) {
      await send('DELETE', url);
      finish('Removed', `${home}/tags`);
    }
  },

  relate(form, { relation, other }) {
    const reversed = form.querySelector('option:checked[data-reversed]');
    const [tag, related] = reversed ? [other, form.dataset.tag] : [form.dataset.tag, other];
    return link({ tag, relation, related });
  },

  describe(form, fields) {
    return link({ tag: form.dataset.tag, ...fields });
  },

  async unlink(form) {
    await send('DELETE', form.dataset.url);
    // A tag that only this link named has no page any more.
    const { ok } = await fetch(location.href);
    finish('Removed', ok ? undefined : `${home}/tags`);
  },

  async configure(form) {
    const { maxTagLength, ...words } = edits(form);
    await send('PATCH', section, { ...words, maxTagLength: maxTagLength === undefined ? undefined : Number(maxTagLength) });
    finish('Saved');
  },

  async drop({ dataset: { name, items } }) {
    const warning = paragraph(`Its ${count(items, 'item')}, with its links, pins and settings, will be gone for good.`);
    if (await confirmed(`Drop ${name}?`, [warning], 'Drop')) {
      await send('DELETE', `${section}?force=true`);
      finish('Dropped', `${root}/ui`);
    }
  },
};
