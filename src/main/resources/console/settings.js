// The forms that concern a whole section.

import { Refused, root, section, send, unlessAbsent, withParameters } from './api.js';
import { ask, count, edits, paragraph } from './page.js';
import { leave, refresh } from './refresh.js';

const MEBIBYTE = 2 ** 20;

function orders(form) {
  const data = new FormData(form);
  const kinds = data.getAll('order');
  return Object.fromEntries(data.getAll('dimension').map((name, i) => [name.trim(), { order: kinds[i] }]).filter(([name]) => name));
}

export const writes = {
  async example() {
    const file = await (await fetch(`${root}/ui/assets/workshop.csv`)).blob();
    const { imported } = await send('POST', `${root}/v2/sections/workshop/import`, file);
    leave(`Loaded ${count(imported, 'item')}`, `${root}/ui/sections/workshop`);
  },

  async configure(form) {
    const { maxTagLength, keep, megabytes, precedence, documents, dimension, order, ...changed } = edits(form);
    if (maxTagLength) {
      changed.maxTagLength = Number(maxTagLength);
    }
    if (keep || megabytes) {
      changed.history = { keep, maxBytes: megabytes && Math.round(megabytes * MEBIBYTE) };
    }
    if (precedence !== undefined) {
      changed.precedence = precedence.trim() ? (await send('GET', withParameters(`${root}/v2/tag-input`, { text: precedence }))).tags : [];
    }
    if (documents) {
      changed.documents = form.elements.documents.checked;
    }
    if (dimension !== undefined || order) {
      changed.dimensions = orders(form);
    }
    const shown = JSON.parse(form.dataset.settings);
    const now = (await send('GET', section).catch(unlessAbsent))?.settings ?? shown;
    const raced = Object.keys(changed).find((name) => JSON.stringify(shown[name]) !== JSON.stringify(now[name]));
    if (raced) {
      throw new Refused({ detail: `Someone changed the setting '${raced}' after you opened this page, so nothing was saved. Reload it and look again` });
    }
    const { keep: choice, megabytes: size } = form.elements;
    const days = (option) => Number(option.value.match(/^P(\d+)D$/)?.[1] ?? (option.value === 'PT0S' ? 0 : NaN));
    const keepsLess = (keep && !(days(choice.selectedOptions[0]) > days(choice.querySelector('[selected]')))) || Number(megabytes) < Number(size.defaultValue);
    if (keepsLess && !await ask('Keep less history?', [paragraph('Earlier states beyond the new bounds go at once, and for good. Snapshots stay.')], ['Keep less', 'danger'])) {
      return;
    }
    await send('PATCH', section, changed);
    await refresh(form, 'Saved');
  },

  async drop({ dataset: { name } }) {
    const { items } = await send('GET', section);
    const warning = paragraph(`Its ${count(items, 'item')}, with its history, snapshots, links, pins and settings, will be gone for good.`);
    if (await ask(`Drop ${name}?`, [warning], ['Drop', 'danger'])) {
      await send('DELETE', `${section}?force=true`);
      leave('Dropped', `${root}/ui`);
    }
  },
};
