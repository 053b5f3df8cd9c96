/** `?a=b`, without the empty values; an empty text when none is left. */
export function queryString(values: Record<string, string | null | undefined>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) if (value) query.set(name, value);
  return String(query) && `?${query}`;
}
