import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  title: string;
  note?: string;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, note, class: className = '', children }: Props): VNode {
  const id = useId();
  return (
    <section class={`card padded ${className}`} aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {note && <p>{note}</p>}
      </div>
      {children}
    </section>
  );
}
