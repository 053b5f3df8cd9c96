/** The API, the command and the console draw the same code. Four modules are the quiet zone that the standard asks for. */
export const QR_OPTIONS = { ecc: 'M', border: 4 } as const;

/** What a QR code holds. With a `source`, its scans are counted under that name in `utm_sources`. */
export function qrText(shortUrl: string, source: string | undefined): string {
  const name = source?.trim();
  return name ? `${shortUrl}?${new URLSearchParams({ utm_source: name })}` : shortUrl;
}

/** A visit keeps no more of a source than this, so longer names could not be told apart. */
const SOURCE_BYTES = 100;

export function problemWithSource(source: string): string | undefined {
  if (/\p{Cc}/u.test(source)) return 'must not contain control characters';
  return new TextEncoder().encode(source).length > SOURCE_BYTES ? `must be at most ${SOURCE_BYTES} bytes` : undefined;
}
