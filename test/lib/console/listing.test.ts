import { describe, expect, it } from 'vitest';
import type { Link } from '../../../lib/console/api/wire.js';
import { type Filter, linksToShow } from '../../../lib/console/links/listing.js';
import { aLink } from './link.js';

const LATER = '2026-03-02T08:00:00.000Z';
const ASKED_AT = Date.parse(LATER);

function shown(listed: Link[], known: Link, filter: Partial<Filter> = {}, ageMs = 1000): Link[] {
  return linksToShow(
    { links: listed, cursor: null, askedAt: ASKED_AT },
    new Map([[known.short, { link: known, at: ASKED_AT - ageMs }]]),
    { q: '', tag: '', deleted: false, ...filter },
  );
}

describe('a list that lags behind', () => {
  const old = aLink('old');
  const fresh = aLink('fresh', { created_at: LATER, updated_at: LATER, title: 'Spring menu', tags: ['print'] });

  it('shows a new link first, and only once when the list catches up', () => {
    expect(shown([old], fresh)).toEqual([fresh, old]);
    expect(shown([fresh, old], fresh)).toEqual([fresh, old]);
  });

  it('adds a new link only where it fits the filter', () => {
    expect(shown([], fresh, { q: 'SPRING', tag: 'print' })).toEqual([fresh]);
    expect(shown([], fresh, { q: 'autumn' })).toEqual([]);
    expect(shown([], fresh, { tag: 'web' })).toEqual([]);
  });

  it('shows the newer of two versions', () => {
    const edited = aLink('old', { title: 'Edited', updated_at: LATER });
    expect(shown([old], edited)).toEqual([edited]);
    expect(shown([edited], old)).toEqual([edited]);
  });

  it('shows the higher of two totals', () => {
    expect(shown([old], { ...old, total: 3 })[0]?.total).toBe(3);
    expect(shown([{ ...old, total: 5 }], { ...old, total: 3 })[0]?.total).toBe(5);
  });

  it('hides a deleted link unless those are asked for', () => {
    const deleted = aLink('old', { state: 'deleted', deleted_at: LATER });
    expect(shown([old], deleted)).toEqual([]);
    expect(shown([old], deleted, { deleted: true })).toEqual([deleted]);
  });

  it('believes a list that still lacks a link minutes later', () => {
    expect(shown([old], fresh, {}, 120_000)).toEqual([old]);
  });
});
