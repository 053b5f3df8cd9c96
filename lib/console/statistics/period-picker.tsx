import type { VNode } from 'preact';
import { addDays } from '../../../functions/shared/time/zone.js';
import { DAY_LIMITS, isDay, type Period, PRESET_DAYS } from './period.js';

interface Props {
  period: Period;
  today: string;
  onChange: (period: Period) => void;
}

export function PeriodPicker({ period, today, onChange }: Props): VNode {
  const custom = period.from !== undefined;
  const choices: [label: string, chosen: boolean, period: Period][] = [
    ['All time', !custom && !period.days, {}],
    ...PRESET_DAYS.map((days): [string, boolean, Period] => [`${days} days`, period.days === days, { days }]),
    ['Dates', custom, custom ? period : { from: addDays(today, -13), to: today }],
  ];

  const dayInput = (end: 'from' | 'to', label: string): VNode => (
    <input
      type="date"
      aria-label={label}
      {...DAY_LIMITS}
      // Left to the browser while it is typed in, since the view redraws with every refresh.
      defaultValue={period[end]}
      onChange={({ currentTarget: { value } }) => isDay(value) && onChange({ ...period, [end]: value })}
    />
  );

  return (
    <fieldset class="period" aria-label="Period">
      <div class="segments">
        {choices.map(([label, chosen, next]) => (
          <button key={label} type="button" aria-pressed={chosen} onClick={() => onChange(next)}>
            {label}
          </button>
        ))}
      </div>
      {custom && (
        <div class="days">
          {dayInput('from', 'First day')} to {dayInput('to', 'Last day')}
        </div>
      )}
    </fieldset>
  );
}
