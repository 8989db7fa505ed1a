// What any backend's reply says besides its status.

export function retryAfterMs(header: string | undefined): number | undefined {
  if (!header) return undefined;
  const ms = /^\d+(?:\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? ms : undefined;
}

/**
 * A gateway's sign-in page comes with a 200 too. The type alone does not tell: servers give it to any text.
 * `body` is undefined where it was too long to keep.
 */
export function isWebPage(contentType: string, body: string | undefined): boolean {
  const saysHtml = /html/i.test(contentType);
  if (body === undefined) return saysHtml;
  return (saysHtml ? /<[a-z!]/i : /^\s*<[a-z!?]/i).test(body);
}
