/** Settings can allow other schemes as targets, but only these may become an `href` on a page that holds a key. */
export function isWebUrl(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

export function withoutScheme(url: string): string {
  return url.replace(/^https?:\/\//i, '');
}

/** Completes `example.org/menu` to an https URL, and leaves everything else for the service to judge. */
export function withScheme(typed: string): string {
  const url = typed.trim();
  return /^[^\s/:@?#]+\.[^\s/:@?#]+(:\d+)?([/?#]|$)/.test(url) ? `https://${url}` : url;
}
