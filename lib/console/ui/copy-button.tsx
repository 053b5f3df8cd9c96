import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withoutScheme } from '../urls.js';
import { Icon, IconButton } from './icon.js';
import { toast } from './toasts.js';

export function CopyButton({ url, compact }: { url: string; compact?: boolean }): VNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(url);
      setCopied(true);
      toast(`Copied ${withoutScheme(url)}`);
    } catch {
      toast('The browser would not copy. Select the link and copy it yourself.');
    }
  }

  const icon = copied ? 'check' : 'copy';
  if (compact) return <IconButton icon={icon} label={`Copy ${withoutScheme(url)}`} onClick={copy} />;
  return (
    <button type="button" class="button primary" onClick={copy}>
      <Icon name={icon} />
      Copy
    </button>
  );
}
