import { statSync } from 'node:fs';
import { clickEvent } from '../../faults/support/event.js';
import { addLinks } from '../support/data.js';
import { figure, median, medianRatio, type Row } from '../support/report.js';
import type { Rig } from '../support/rig.js';
import { takeTurns } from '../support/turns.js';

export async function cold(rig: Rig): Promise<Row[]> {
  const tables = await rig.newTables();
  await addLinks(rig.services(tables), ['cold']);
  const [size, baselineSize] = [rig.bundle('redirect'), rig.bundle('baseline')].map(
    (file) => statSync(file).size / 1000,
  );

  const firstReply = (name: 'redirect' | 'baseline') => async () => {
    const began = performance.now();
    const instance = rig.instance(name, tables);
    const { megabytes } = await instance.expect(301, [clickEvent('cold')]);
    const milliseconds = performance.now() - began;
    await instance.stop();
    return { milliseconds, megabytes };
  };
  const runs = await takeTurns(rig.quick ? 7 : 51, firstReply('redirect'), firstReply('baseline'));
  const [times, baselineTimes] = runs.map((side) => side.map(({ milliseconds }) => milliseconds));
  const [peak, baselinePeak] = runs.map((side) => Math.max(...side.map(({ megabytes }) => megabytes)));
  const ratio = medianRatio(times, baselineTimes);
  return [
    {
      measure: 'Redirect, cold start to first reply',
      result: `${figure(ratio, 2)}× (${figure(median(times))} ms against ${figure(median(baselineTimes))})`,
      target: '≤ 0.70×',
      met: ratio <= 0.7,
    },
    {
      measure: 'Redirect bundle',
      result: `${figure(size)} KB against ${figure(baselineSize)}`,
      target: '< 100 KB',
      met: size < 100,
    },
    {
      measure: 'Redirect, peak memory at first reply',
      result: `${figure(peak)} MB against ${figure(baselinePeak)}`,
      target: '< 100 MB',
      met: peak < 100,
    },
  ];
}
