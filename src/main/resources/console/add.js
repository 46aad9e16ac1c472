// The form that adds an item.

import { LARGEST_EDITED, Refused, isRace, section, send, typeOf, unlessAbsent, withParameters } from './api.js';
import { replaceValue, stale } from './edit.js';
import { hiddenBy } from './forecast.js';
import { ask, count, difference, element, home, itemList, itemUrl, paragraph, withProgress } from './page.js';
import { leave } from './refresh.js';

const NEW = { 'If-None-Match': '*' };

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(file.size === 0 ? '' : reader.result.slice(reader.result.lastIndexOf(',') + 1));
    reader.onerror = () => reject(new Refused({ detail: 'The file cannot be read' }));
    reader.readAsDataURL(file);
  });
}

const addressOf = (tags) => encodeURIComponent(tags.map((tag) => `"${tag.replaceAll('"', '""')}"`).join(','));

/** The items that have these very tags. */
async function twinsOf(tags, forecast) {
  return tags.length === 0
    ? (await send('GET', `${section}/items?q=-*&limit=2`).catch(unlessAbsent))?.items ?? []
    : forecast.shadows.filter((item) => item.tags.length === tags.length);
}

/** The item whose value the form may replace, as it is before the visitor is asked, and what that would do to its text. */
async function replaceable(twins, key, text) {
  if (twins.length !== 1 || key || (await send('GET', section)).settings.values === 'write-once') {
    return {};
  }
  const url = `${section}/items/${encodeURIComponent(twins[0].key)}`;
  let twin = await send('GET', url);
  if (text === undefined || twin.size > LARGEST_EDITED) {
    return { twin, effect: [] };
  }
  twin = await send('GET', `${url}?include=value`);
  const present = twin.value ?? '';
  const review = await send('POST', `${home}/review`, { base: present, mine: text, present, contentType: twin.contentType }).catch(() => ({}));
  const fault = review.fault && element('p', { class: 'note bad' }, `${review.fault.detail}.`);
  return { twin, effect: [element('h3', {}, 'Replacing its value would change'), fault, difference(review.difference ?? []) || paragraph('Nothing that can be shown.')] };
}

/** Says what a new item would break, if anything. Gives `Add`, `Replace`, or nothing. */
async function choose(tags, twins, forecast, { twin, effect = [] }) {
  if (twins.length > 0) {
    const harm = tags.length === 0
      ? 'An item without tags is the default layer, which every context gets. With two, a merge is a 409 wherever they differ.'
      : 'With one more, a lookup of these tags would be a 409, and each item could be reached only by its key.';
    const answer = await ask(tags.length === 0 ? 'There is an item without tags already' : 'These tags are taken',
      [itemList(twins), paragraph(harm), ...effect], [forecast.allowed && 'Add anyway', 'danger'], [twin && 'Replace its value', 'primary']);
    return answer.split(' ')[0];
  }
  const hidden = hiddenBy(forecast).filter((item) => item.key !== forecast.changes[0].key);
  const harm = paragraph('The new item carries all their tags, so /v1 would answer their addresses with a 409. '
    + 'They still apply as layers, and /v2 still reaches each by its exact tags.');
  return !forecast.allowed || hidden.length === 0 ? 'Add' : ask(`This would hide ${count(hidden.length, 'item')} from /v1`, [itemList(hidden), harm], ['Add', 'primary']);
}

/** A file goes as it is where its address can name the item. Otherwise it must fit into JSON. */
async function addFile(form, item, file, byAddress, message) {
  const limit = Number(byAddress ? form.dataset.maxBytes : form.dataset.maxInJson);
  if (file.size > limit) {
    throw new Refused({ detail: `A file may have at most ${count(limit, 'byte')}${byAddress ? '' : ', unless it has tags of its own and no key'}` });
  }
  const contentType = typeOf(file);
  const name = item.name || file.name;
  if (!byAddress) {
    const body = { ...item, name, contentType, valueBase64: await base64(file) };
    return withProgress(form, (watch) => send('POST', withParameters(`${section}/items`, { message }), body, NEW, watch));
  }
  const url = withParameters(`${section}/values/${addressOf(item.tags)}`, { name, message });
  return describe(await withProgress(form, (watch) => send('PUT', url, file, { ...NEW, 'Content-Type': contentType }, watch)), item, message);
}

/** An upload carries only a name. */
function describe(stored, { type, description }, message) {
  const details = { type: type || undefined, description: description || undefined };
  return type || description ? send('PATCH', withParameters(stored.url, { message }), details) : stored;
}

export const writes = {
  async add(form, { kind, text, link, file, key, tags, name, type, description, message }) {
    const value = { text, link }[kind];
    if (kind === 'text' && ![text, tags, name, key].some((field) => field.trim())) {
      throw new Refused({ detail: 'The form is blank. Give the item a value or some tags' });
    }
    const item = { key: key || undefined, tags, name, type, description };
    const forecast = await send('POST', `${section}/items?dryRun=true`, { ...item, value }, NEW).catch((failure) => {
      throw isRace(failure) ? new Refused({ detail: 'An item has this key already. Edit that one, or choose another key', other: { key } }) : failure;
    });
    item.tags = forecast.changes[0].item.tags;
    const twins = await twinsOf(item.tags, forecast);
    const offer = await replaceable(twins, key, value);
    const choice = await choose(item.tags, twins, forecast, offer);
    if (choice === 'Replace') {
      const { twin } = offer;
      const keepsType = kind !== 'file' && /json|yaml|properties/.test(twin.contentType);
      const blob = file ?? new Blob([value], { type: keepsType ? twin.contentType : 'text/plain; charset=utf-8' });
      await describe(await replaceValue(form, twin, blob, { name, message }).catch(stale), item, message);
      leave('Replaced', itemUrl(twin.key));
    } else if (choice && !forecast.allowed) {
      throw new Refused(forecast.refusal);
    } else if (choice) {
      const added = kind === 'file'
        ? await addFile(form, item, file, !key && item.tags.length > 0 && twins.length === 0, message)
        : await send('POST', withParameters(`${section}/items`, { message }), { ...item, value }, NEW);
      leave('Added', itemUrl(added.key));
    }
  },
};
