import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { Icon } from './icon.js';

export function focusHeading(): void {
  document.querySelector('h1')?.focus({ preventScroll: true });
}

interface Props {
  title: string;
  lead?: ComponentChildren;
  back?: { href: string; label: string };
  /** A selector of what takes the focus when the view opens, in place of the heading. */
  focus?: string;
  /** The view's actions. */
  children?: ComponentChildren;
}

/** Starts a view, and does what a page load would: it names the tab and moves the focus and the scroll to the top. */
export function PageHeading({ title, lead, back, focus, children }: Props): VNode {
  useEffect(() => {
    document.title = `${title} · shortstack`;
  }, [title]);

  useLayoutEffect(() => {
    scrollTo(0, 0);
    const wanted = focus && document.querySelector<HTMLElement>(focus);
    // On a phone, a focused field would cover the view with a keyboard that nobody asked for.
    const opensKeyboard = wanted instanceof HTMLInputElement && matchMedia('(pointer: coarse)').matches;
    if (wanted && !opensKeyboard) wanted.focus();
    else focusHeading();
  }, []);

  return (
    <div class="heading">
      {back && (
        <a class="back" href={back.href}>
          <Icon name="back" />
          {back.label}
        </a>
      )}
      <div class="heading-text">
        <h1 tabIndex={-1} dir={title.startsWith('/') ? 'ltr' : 'auto'}>
          {title}
        </h1>
        {lead && <div class="lead">{lead}</div>}
      </div>
      {children && <div class="actions">{children}</div>}
    </div>
  );
}
