import type { VNode } from 'preact';
import { isWebUrl, shownUrl } from '../urls.js';

/** A URL that opens in a new tab if it is http or https, and is plain text otherwise. */
export function OutsideLink({ url }: { url: string }): VNode {
  if (!isWebUrl(url)) return <span class="url">{shownUrl(url)}</span>;
  return (
    <a class="url" href={url} target="_blank" rel="noopener noreferrer">
      {shownUrl(url)}
    </a>
  );
}
