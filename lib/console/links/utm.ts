export const NO_UTM = { utm_source: '', utm_medium: '', utm_campaign: '' };

export type Utm = typeof NO_UTM;

/** Sets the parameters that are filled in. The rest of the URL stays as it was written, since some sites mind. */
export function withUtm(url: string, utm: Utm): string {
  const names = (Object.keys(NO_UTM) as (keyof Utm)[]).filter((name) => utm[name].trim());
  if (names.length === 0) return url;
  const [, base, query = '', fragment] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) ?? [];
  const kept = query.split('&').filter((pair) => pair && !names.some((name) => pair.split('=')[0] === name));
  const added = new URLSearchParams(names.map((name) => [name, utm[name].trim()]));
  return `${base}?${[...kept, added].join('&')}${fragment}`;
}
