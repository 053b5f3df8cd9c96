import type { Notes } from './notes.js';
import type { Row, Source } from './source.js';
import type { Line } from './text/lines.js';
import { isRemark, isTitle } from './text/remarks.js';
import type { TextFile } from './text/text-file.js';
import { looksLikeUrl } from './values/url.js';

/** A spreadsheet quotes a URL that has a comma. */
function unquote(line: string): string {
  const text = line.trim();
  return /^"[^"]*"$/.test(text.replaceAll('""', "'")) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

export function isUrlList(sample: readonly Line[]): boolean {
  return sample.some(({ text }) => looksLikeUrl(unquote(text)));
}

/** Reads one URL from each line. */
export function readUrlList(file: TextFile, notes: Notes): Source {
  let progress = 0;

  async function* rows(): AsyncGenerator<Row> {
    let aboveLinks = true;
    const lines = file.lines((fraction) => {
      progress = fraction;
    });
    for await (const line of lines) {
      const text = unquote(line.text);
      if (!text || text === '""' || isRemark(text)) continue;
      const where = `line ${line.number}`;
      aboveLinks &&= !looksLikeUrl(text) && isTitle(text);
      if (aboveLinks) {
        yield { where, skipped: 'is a title' };
      } else if (looksLikeUrl(text) && /\t|[,;|"].*\s|\s.*:\/\//.test(text.slice(0, 8000))) {
        yield { where, error: 'holds more than a URL. To import other columns, name them in a header' };
      } else {
        if (/^[^?#]*,[\w-]+$/.test(text)) {
          notes.addAt(where, 'Commas were read as part of the URL. If a code follows them, use --format distill');
        }
        yield { where, record: { type: 'link', redirect: text } };
      }
    }
  }

  return { format: 'urls', notes: notes.list, rows: rows(), progress: () => progress };
}
