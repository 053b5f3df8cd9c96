import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { assets, entries } from '#console-assets';

describe('the built console', () => {
  it('has under 60 KB of gzipped JavaScript', () => {
    const scripts = [...assets.values()].filter(({ contentType }) => contentType.startsWith('text/javascript'));
    expect(scripts).not.toHaveLength(0);
    expect(scripts.reduce((sum, { text }) => sum + gzipSync(text).length, 0)).toBeLessThan(60_000);
  });

  it('holds every file that the page loads, each named by a hash', () => {
    expect([...assets.keys()].sort()).toEqual(Object.values(entries).sort());
    for (const name of assets.keys()) expect(name).toMatch(/^console-[0-9a-f]{12}\.(js|css|svg)$/);
  });

  it('has styles that fetch nothing', () => {
    expect(assets.get(entries.styles)?.text).not.toMatch(/url\(|@import/);
  });
});
