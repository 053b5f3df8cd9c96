import type { ComponentChildren, VNode } from 'preact';

/** A table that scrolls within its own box, which a keyboard must then be able to reach. */
export function ScrollingTable({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
    <section class="scrolling" aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}
