// Selecting results of a search, and retagging or deleting them.

import { Refused, isRace, section, withParameters } from './api.js';
import { afterPreview } from './forecast.js';
import { count } from './page.js';
import { refresh } from './refresh.js';

const boxesOf = (form) => [...form.elements].filter((field) => field.name === 'key');

/** Keeps the boxes of the page, of all results and of single items in step, after one of them has changed. */
export function select(form, box) {
  const { page, all } = form.elements;
  const boxes = boxesOf(form);
  if (box && (box === page || box === all)) {
    boxes.forEach((each) => Object.assign(each, { checked: box.checked }));
  }
  const chosen = boxes.filter((each) => each.checked).length;
  page.checked = chosen === boxes.length;
  page.indeterminate = chosen > 0 && !page.checked;
  if (all) {
    all.checked &&= page.checked;
  }
  form.querySelector('output').value = chosen > 0 ? `${count(all?.checked ? form.dataset.total : chosen, 'item')} selected` : '';
  form.querySelector('.actions').hidden = chosen === 0;
}

export const writes = {
  async changeSelected(form, { all, addTags, removeTags, remove }) {
    const edits = { addTags: addTags.trim() || undefined, removeTags: removeTags.trim() || undefined };
    if (!remove && !edits.addTags && !edits.removeTags) {
      throw new Refused({ detail: 'Type a tag to add or to remove' });
    }
    const operations = boxesOf(form).filter((box) => box.checked).map(({ value: key, dataset: { revision } }) =>
      remove ? { op: 'delete', key, ifRevision: Number(revision) } : { op: 'patch', key, ...edits });
    const request = all
      ? { method: remove ? 'DELETE' : 'PATCH', url: withParameters(form.dataset.url, { force: true }), body: remove ? undefined : edits }
      : { method: 'POST', url: `${section}/batch`, body: { operations } };
    const done = await afterPreview({
      ...request,
      title: remove ? 'Delete the selected items?' : 'Retag the selected items?',
      summary: ({ changeCount }) => `${count(changeCount, 'item')} will ${remove ? 'be deleted' : 'change'}.`,
      verb: remove ? 'Delete' : 'Retag',
      style: remove ? 'danger' : 'primary',
    }).catch((failure) => {
      throw isRace(failure) ? new Refused({ detail: 'Someone changed a selected item after you searched. Search again, and look at it' }) : failure;
    });
    if (done) {
      await refresh(form, remove ? 'Deleted' : 'Retagged');
    }
  },
};
