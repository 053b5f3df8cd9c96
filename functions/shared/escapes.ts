/** Text with a broken escape is left as it is, and so matches nothing. */
export function decodePath(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
