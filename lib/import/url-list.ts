import type { Notes } from './notes.js';
import type { Row, Source } from './source.js';
import type { Line } from './text/lines.js';
import { isRemark, isTitle } from './text/remarks.js';
import type { TextFile } from './text/text-file.js';
import { FILE_ENDING, hasScheme, looksLikeUrl, shapeOfLine, wholeUrl } from './values/url.js';

/** A spreadsheet quotes a URL that has a comma. */
function unquote(line: string): string {
  const text = line.trim();
  return /^"[^"]*"$/.test(text.replaceAll('""', "'")) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** Words after a URL, where the space is not plainly in a query, a folder's name or a file's. */
function hasWordsAfter(text: string): boolean {
  return looksLikeUrl(text) && /^[^?#\s]+\s[^/]+$/.test(text) && !FILE_ENDING.test(text);
}

export function isUrlList(sample: readonly Line[]): boolean {
  return sample.some(({ text }) => hasScheme(wholeUrl(unquote(text))));
}

/** Reads one URL from each line. `declared` says that the user has named this format, so commas and spaces are no sign of cells. */
export function readUrlList(file: TextFile, declared: boolean, notes: Notes): Source {
  const urls = file.sample.map(({ text }) => text.trim()).filter((text) => looksLikeUrl(text));
  const spacesPart = urls.filter(hasWordsAfter).length > urls.length / 2;

  function rowOf(line: Line, text: string): Row {
    const where = `line ${line.number}`;
    const shape = shapeOfLine(text);
    const vouched = declared || text !== line.text.trim();
    if (looksLikeUrl(text) && shape === 'cells') {
      return { where, error: 'holds more than a URL. To import other columns, name them in a header or in --columns' };
    }
    if (hasWordsAfter(text) && !vouched) {
      if (spacesPart)
        return {
          where,
          error: 'has words after its URL. Put a comma before them, or add --format urls if they are part of it',
        };
      notes.addAt(where, 'Words after a space were read as part of the URL');
    }
    if (shape !== 'url' && looksLikeUrl(text) && !vouched) {
      notes.addAt(where, 'Commas were read as part of the URL. If a code follows them, use --columns target,code');
    }
    return { where, record: { type: 'link', redirect: wholeUrl(text) } };
  }

  let progress = 0;

  async function* rows(): AsyncGenerator<Row> {
    let aboveLinks = true;
    const lines = file.lines((fraction) => {
      progress = fraction;
    });
    for await (const line of lines) {
      const text = unquote(line.text);
      if (!text || text === '""' || isRemark(text)) continue;
      aboveLinks &&= !looksLikeUrl(text) && isTitle(text);
      yield aboveLinks ? { where: `line ${line.number}`, skipped: 'is a title' } : rowOf(line, text);
    }
  }

  const columns = [{ position: 1, header: null, field: 'target' }];
  return { format: 'urls', columns, notes: notes.list, rows: rows(), progress: () => progress };
}
