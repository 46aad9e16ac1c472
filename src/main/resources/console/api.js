// Requests to /v2.

/** The prefix of the service's paths. This script is in /ui/assets below it. */
export const root = new URL('../..', import.meta.url).pathname.replace(/\/$/, '');

/** The API's root for the section of this page. */
export const section = document.body.dataset.api;

/** The most bytes of a value that are edited or compared as text. */
export const LARGEST_EDITED = 2 ** 18;

/** A refusal, with the problem that the service sent. */
export class Refused extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export function unanswered() {
  return new Refused({ detail: 'The service did not answer. Check whether the change was made before you try again' });
}

/** The JSON of a reply. A proxy's error page has none. */
export function parse(status, text) {
  try {
    return text ? JSON.parse(text) : {};
  } catch {
    return { detail: `The service answered with status ${status}` };
  }
}

export const isRace = (failure) => failure.problem?.code === 'precondition-failed';

/** The URL with further parameters, less those that are empty. */
export function withParameters(url, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url;
}

/**
 * Sends a Blob as it is, and any other body as JSON. It is an XMLHttpRequest, because fetch reports no progress
 * of an upload. `prepare` may listen to that.
 */
export function exchange(method, url, body, headers = {}, prepare = () => {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, url);
    Object.entries(headers).forEach(([name, value]) => value && request.setRequestHeader(name, value));
    request.onload = () => resolve(request);
    request.onerror = () => reject(unanswered());
    prepare(request);
    request.send(body === undefined || body instanceof Blob ? body : JSON.stringify(body));
  });
}

/** As `exchange`, but gives the JSON of the reply, and throws a refusal. */
export async function send(...request) {
  const { status, responseText } = await exchange(...request);
  const json = parse(status, responseText);
  if (status >= 300) {
    throw new Refused(json);
  }
  return json;
}

/** Whether a section, as the API gives it, keeps earlier states. */
export function keepsHistory({ settings: { history } }) {
  return /[1-9]/.test(history.keep) && history.maxBytes > 0;
}

/** A browser knows no type for most files of settings. */
export function typeOf(file) {
  return file.type || (/\.(ya?ml|properties|env)$/i.test(file.name) ? 'text/plain' : 'application/octet-stream');
}

/** Turns a 404 into undefined, as in `send(…).catch(unlessAbsent)`. */
export function unlessAbsent(failure) {
  if (failure.problem?.code !== 'not-found') {
    throw failure;
  }
}
