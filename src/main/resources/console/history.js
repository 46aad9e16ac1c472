// The forms that go back in time, and those of snapshots.

import { LARGEST_EDITED, section, send, unlessAbsent, withParameters } from './api.js';
import { afterPreview } from './forecast.js';
import { ask, count, difference, element, home, paragraph } from './page.js';
import { refresh } from './refresh.js';

function summary({ result: { created, updated, deleted }, changeCount }) {
  const others = changeCount - created - updated - deleted;
  return [
    created > 0 && `${count(created, 'deleted item')} will come back.`,
    updated > 0 && `${count(updated, 'item')} will change.`,
    deleted > 0 && `${count(deleted, 'item')} will be deleted.`,
    others > 0 && `Settings, links and pins will have ${count(others, 'change')}.`,
  ].filter(Boolean).join(' ');
}

/** What becomes of the text, if it is one item that changes. */
async function lines(url, { changes }) {
  const item = changes.length === 1 && changes[0].item;
  const now = item && item.size <= LARGEST_EDITED && await send('GET', item.url).catch(unlessAbsent);
  if (!now || now.size > LARGEST_EDITED) {
    return [];
  }
  const at = new URL(url, location).searchParams.get('at');
  const [present, mine] = await Promise.all(['', at].map(async (point) =>
    (await send('GET', withParameters(item.url, { include: 'value', at: point }))).value));
  if (present === undefined || mine === undefined) {
    return [];
  }
  const review = await send('POST', `${home}/review`, { base: present, mine, present, contentType: item.contentType }).catch(() => ({}));
  return review.difference?.length > 0 ? [element('h3', {}, 'Its value'), difference(review.difference)] : [];
}

async function rollBack(form, url, title, verb, notice) {
  if (await afterPreview({ method: 'POST', url, title, summary, verb, style: 'primary', more: (forecast) => lines(url, forecast) })) {
    await refresh(form, notice);
  }
}

export const writes = {
  restore(form) {
    return rollBack(form, form.dataset.url, `Bring this item back to ${form.dataset.point}?`, 'Restore', 'Restored');
  },

  rollBack(form) {
    const url = withParameters(form.dataset.url, { force: true });
    return rollBack(form, url, `Roll the whole section back to ${form.dataset.point}?`, 'Roll back', 'Rolled back');
  },

  async snapshot(form, { name, at, message }) {
    // Without a revision it names the one that the page shows, and not a later one.
    await send('PUT', withParameters(`${section}/snapshots/${encodeURIComponent(name)}`, { at: at || form.elements.at.placeholder, message }));
    await refresh(form, 'Named');
  },

  async release(form) {
    const warning = paragraph('Programs that read at this name will get a 410. Its state goes for good, unless history still keeps it.');
    if (await ask(`Release ${form.dataset.name}?`, [warning], ['Release', 'danger'])) {
      await send('DELETE', form.dataset.url);
      await refresh(form, 'Released');
    }
  },
};
