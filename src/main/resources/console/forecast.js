// Writes that are shown before they are made.

import { exchange, isRace, keepsHistory, section, send, withParameters } from './api.js';
import { ask, count, element, explanation, itemList, paragraph } from './page.js';

const PREVIEWED = 4;

/** The items that a write would leave without a /v1 address. One without tags never had any. */
export function hiddenBy(forecast) {
  return [...new Map([...forecast.shadows, ...forecast.shadowed].filter((item) => item.tags.length > 0).map((item) => [item.key, item])).values()];
}

function listed(heading, items) {
  return items.length > 0 ? [element('h3', {}, heading + (items.length > PREVIEWED ? ', the first few' : '')), itemList(items, PREVIEWED)] : [];
}

function describe(summary, forecast) {
  const of = (op) => forecast.changes.filter((change) => change.op === op);
  const hidden = hiddenBy(forecast).length;
  return [
    paragraph(summary),
    ...listed('Afterwards', of('put').map((change) => change.item)),
    ...listed('Deleted', of('delete')),
    hidden > 0 && element('p', { class: 'note warn' },
      `Afterwards, at least ${count(hidden, 'item')} would have no /v1 address, because another carries all the same tags.`),
    forecast.refusal && explanation(forecast.refusal),
  ];
}

/** What a visitor agrees to. Times and revisions differ between any two dry runs. */
function essence({ allowed, changeCount, result, changes }) {
  return JSON.stringify([allowed, changeCount, result, changes.map(({ op, key, item }) => [op, key, item?.tags, item?.sha256])]);
}

/**
 * Shows what a dry run finds, and makes the write if the visitor agrees. If the section has changed by then so that the
 * write would do something else, it asks again. Gives the reply, or nothing.
 *
 * `summary` puts a forecast into words, and `more` may add to the dialog.
 */
export async function afterPreview({ method, url, body, title, summary, verb, style = 'danger', more = () => [] }) {
  const message = element('input', { name: 'message', maxlength: 1024, placeholder: 'Optional' });
  let agreed;
  for (let attempt = 1; ; attempt++) {
    const state = await exchange('GET', section);
    const etag = state.getResponseHeader('ETag');
    const forecast = await send(method, withParameters(url, { dryRun: true }), body);
    if (essence(forecast) !== agreed) {
      const possible = forecast.allowed && forecast.changeCount > 0;
      const content = [
        agreed && element('p', { class: 'note warn' }, 'Someone changed the section meanwhile, so nothing was done. This is what would happen now.'),
        ...describe(forecast.changeCount === 0 ? 'Nothing would change.' : summary(forecast), forecast),
        ...await more(forecast),
        possible && !keepsHistory(JSON.parse(state.responseText))
          && element('p', { class: 'note warn' }, 'This section keeps no history, so what this replaces is gone for good.'),
        possible && element('label', { class: 'after' }, 'Message ', message),
      ];
      if (!await ask(title, content, [possible && verb, style])) {
        return undefined;
      }
      agreed = essence(forecast);
      attempt = 0;
    }
    try {
      // A section that is written without pause never has the same ETag twice, and its forecast has just been checked.
      const condition = attempt < 3 && etag;
      return await send(method, withParameters(url, { message: message.value }), body, { 'If-Match': condition });
    } catch (failure) {
      if (!isRace(failure) || attempt >= 3) {
        throw failure;
      }
    }
  }
}
