import type { VNode } from 'preact';

export interface Figure {
  label: string;
  value: string;
  note?: string;
}

/** A row of headline numbers. */
export function Figures({ figures }: { figures: Figure[] }): VNode {
  return (
    <dl class="figures">
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <strong>{value}</strong> {note && <span>{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
