/** Enough to tell a URL from a code, a date or a heading. The service judges whether it is a good target. */
export function looksLikeUrl(cell = ''): boolean {
  return /^\s*(?:[a-z][a-z0-9+.-]*:\/\/|(?:mailto|tel|sms|javascript|data):\S)/i.test(cell);
}

/** The parts of `https://s.example/menu`, `s.example/menu`, `/menu/` or `menu`. */
export function splitShortLink(cell: string): { domain?: string; code: string } {
  const [origin = '', afterScheme, bare] = /^(?:https?:\/\/([^/]*)|([^/.:]+[.:][^/]+)(?=\/))/i.exec(cell) ?? [];
  const domain = (afterScheme ?? bare)?.toLowerCase();
  const path = cell.slice(origin.length);
  return { domain, code: (domain ? path.replace(/[?#].*/s, '') : path).replace(/^\/|\/$/g, '') };
}
