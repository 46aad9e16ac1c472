// The forms of tags and pins.

import { Refused, section, send, unlessAbsent } from './api.js';
import { afterPreview } from './forecast.js';
import { count, home } from './page.js';
import { leave, refresh } from './refresh.js';

async function link(form, statement) {
  await send('POST', `${section}/links`, statement);
  await refresh(form, 'Added');
}

export const writes = {
  async addTags(form, { tags }) {
    await send('PATCH', form.dataset.url, { addTags: tags });
    await refresh(form, 'Tag added');
  },

  async pin(form) {
    // On an item's page, the address must still give the item that is shown.
    await send('PUT', form.dataset.url, undefined, { 'If-Match': document.querySelector('[data-write=deleteItem]')?.dataset.etag });
    await refresh(form, 'Pinned');
  },

  async unpin(form) {
    await send('DELETE', form.dataset.url);
    await refresh(form, 'Unpinned');
  },

  async rename({ dataset: { url, tag, stored } }, fields) {
    const to = fields.to.trim();
    if (to === tag) {
      throw new Refused({ detail: 'The tag has this name already' });
    }
    const target = await send('GET', `${section}/tags/${encodeURIComponent(to)}`).catch(unlessAbsent);
    const merging = target ? `${target.name} is on ${count(target.count, 'item')} already. ` : '';
    const done = await afterPreview({
      method: 'POST', url: `${url}/rename`, body: { to },
      title: target ? `Merge ${tag} into ${target.name}?` : `Rename ${tag} to ${to}?`,
      summary: () => `${merging}${count(stored, 'item')} will change.`,
      verb: target ? 'Merge' : 'Rename', style: 'primary',
    });
    if (done) {
      leave(target ? 'Merged' : 'Renamed', `${home}/tags/${encodeURIComponent(to)}`);
    }
  },

  async removeTag({ dataset: { url, tag, stored } }) {
    const summary = () => `${count(stored, 'item')} will change.`;
    if (await afterPreview({ method: 'DELETE', url, title: `Take ${tag} off every item?`, summary, verb: 'Remove' })) {
      leave('Removed', `${home}/tags`);
    }
  },

  relate(form, { relation, other }) {
    const reversed = form.querySelector('option:checked[data-reversed]');
    const [tag, related] = reversed ? [other, form.dataset.tag] : [form.dataset.tag, other];
    return link(form, { tag, relation, related });
  },

  describe(form, fields) {
    return link(form, { tag: form.dataset.tag, ...fields });
  },

  async unlink(form) {
    await send('DELETE', form.dataset.url);
    // A tag that only this link named has no page any more.
    await refresh(form, 'Removed', `${home}/tags`);
  },
};
