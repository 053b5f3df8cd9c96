import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const SHOWN_MS = 5000;

let show: ((toast: { text: string }) => void) | undefined;

/** Says briefly, also to screen readers, how an action ended. */
export function toast(text: string): void {
  show?.({ text });
}

export function Toasts(): VNode {
  const [current, setCurrent] = useState<{ text: string }>();
  show = setCurrent;
  useEffect(() => {
    const timer = setTimeout(() => setCurrent(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div class="toasts" role="status">
      {current && <p>{current.text}</p>}
    </div>
  );
}
