// Requests to /v2.

/** The prefix of the service's paths. This script is in /ui/assets below it. */
export const root = new URL('../..', import.meta.url).pathname.replace(/\/$/, '');

/** The API's root for the section of this page. */
export const section = document.body.dataset.api;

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

/** Sends a Blob as it is, and any other body as JSON. */
export async function send(method, url, body, headers = {}) {
  const response = await fetch(url, {
    method,
    headers,
    body: body === undefined || body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw unanswered();
  });
  const json = parse(response.status, await response.text());
  if (!response.ok) {
    throw new Refused(json);
  }
  return json;
}
