import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { CsvPage } from '../api/wire.js';
import { download } from '../download.js';
import { countOf, formatNumber, messageOf } from '../format.js';
import { useAccount } from '../shell/account.js';
import { Icon } from '../ui/icon.js';
import { toast } from '../ui/toasts.js';

/** Saves the export once every page of it has arrived, so that a file is never part of the links. */
export function ExportButton(): VNode {
  const { api } = useAccount();
  const [progress, setProgress] = useState<number>();
  const busy = progress !== undefined;

  async function save(): Promise<void> {
    const parts: string[] = [];
    let count = 0;
    let cursor: string | null = null;
    try {
      do {
        setProgress(count);
        const page: CsvPage = await api('GET', 'export', { query: { format: 'csv', cursor } });
        parts.push(page.csv);
        count += page.count;
        cursor = page.cursor;
      } while (cursor !== null);
      download(`shortstack-${new Date().toISOString().slice(0, 10)}.csv`, new Blob(parts, { type: 'text/csv' }));
      toast(`Exported ${countOf(count, 'link')}`);
    } catch (error) {
      toast(`The export failed. ${messageOf(error)}`);
    } finally {
      setProgress(undefined);
    }
  }

  return (
    <button type="button" class="button" aria-disabled={busy} onClick={busy ? undefined : save}>
      <Icon name="download" />
      {busy ? `Exporting… ${formatNumber(progress)}` : 'Export CSV'}
    </button>
  );
}
