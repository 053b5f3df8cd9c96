import type { VNode } from 'preact';
import type { Statistics } from '../api/wire.js';
import { type Rank, Ranking } from '../charts/ranking.js';
import { RingChart } from '../charts/ring-chart.js';
import { capitalise, countryName, formatNumber } from '../format.js';
import { Card } from '../ui/card.js';

const SOURCE_NAMES = new Map([
  ['ad', 'Ads'],
  ['link', 'Other sites'],
]);

function sourceRanks(sources: Statistics['referrer_statistics']): Rank[] {
  return Object.entries(sources)
    .map(([type, { all = 0, ...networks }]) => ({
      name: SOURCE_NAMES.get(type) ?? capitalise(type),
      count: all,
      detail: Object.entries(networks)
        .sort((a, b) => b[1] - a[1])
        .map(([network, count]) => `${network}\u00a0${formatNumber(count)}`)
        .join(', '),
    }))
    .sort((a, b) => b.count - a.count);
}

/** Where the visits came from, and with what. */
export function Breakdowns({ statistics }: { statistics: Statistics }): VNode {
  const { total } = statistics;
  const countries = statistics.countries.map(({ name, count }) => ({ name: countryName(name), count }));
  const devices = statistics.devices.map(({ name, count }) => ({ name: capitalise(name), count }));
  return (
    <>
      <Card title="Sources">
        <Ranking ranks={sourceRanks(statistics.referrer_statistics)} total={total} empty="No sources are known." />
      </Card>
      <Card title="Countries">
        <Ranking ranks={countries} total={total} empty="Countries are known only for visits through CloudFront." />
      </Card>
      <Card title="Devices">
        <RingChart ranks={devices} empty="No devices are known." />
      </Card>
      <Card title="Browsers">
        <Ranking ranks={statistics.browsers} total={total} empty="No browsers are known." />
      </Card>
      <Card title="Referrers">
        <Ranking ranks={statistics.referrers} total={total} empty="No visit named the site that it came from." />
      </Card>
      <Card title="Campaigns">
        <Ranking ranks={statistics.campaigns} total={total} empty="No visit carried a utm_campaign parameter." />
      </Card>
    </>
  );
}
