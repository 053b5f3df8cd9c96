import { expect, test } from 'vitest';
import { json, scratchFile } from '../../../lib/cli/command.js';
import { fixturePath } from '../../../support/paths.js';
import { RELEASE_ANSWERS, serviceLikeRelease, serviceWithReleaseItems } from '../../../support/release.js';
import { BROWSER } from '../../../support/service.js';

/** New fields may stand beside those that the release gave. */
async function expectAnswers(service, answers) {
  for (const { request, status, location, result } of answers) {
    const { method = 'GET', path, body, key = null } = request;
    const headers = { host: 's.example', 'user-agent': BROWSER, ...request.headers };
    const reply = await service.call(method, path, body, { key, headers });
    const given = reply.json?.success === undefined ? reply.json : reply.result;
    const asked = `${method} ${path}`;
    expect([reply.status, reply.location], asked).toEqual([status, location]);
    if (result) expect(given, asked).toMatchObject(result);
    if (result?.dates) expect(Object.keys(given.dates), asked).toEqual(Object.keys(result.dates));
  }
}

async function expectSameService(service) {
  await expectAnswers(service, RELEASE_ANSWERS.reads);
  await service.totals.run();
  await expectAnswers(service, RELEASE_ANSWERS.overview);
  await expectAnswers(service, RELEASE_ANSWERS.uses);
}

test("the first release's items give the answers that it gave", async () => {
  const service = await serviceWithReleaseItems();
  await expectAnswers(service, RELEASE_ANSWERS.stored);
  await expectSameService(service);
});

test("the first release's backup gives them too", async () => {
  const service = await serviceLikeRelease();
  const report = await json(service, 'import', fixturePath('release-1/backup.jsonl.gz'));
  expect(report).toMatchObject({ imported: 32, problems: [] });
  await expectSameService(service);
});

test("so does a new backup of the first release's items", async () => {
  const file = scratchFile('new.jsonl.gz');
  await json(await serviceWithReleaseItems(), 'export', file);
  const service = await serviceLikeRelease();
  expect(await json(service, 'import', file)).toMatchObject({ imported: 32, problems: [] });
  await expectSameService(service);
});

test.each(['backup.jsonl.gz', 'links.csv'])("the first release's own %s changes none of them", async (name) => {
  const service = await serviceWithReleaseItems();
  expect(await json(service, 'import', fixturePath(`release-1/${name}`), '--overwrite')).toMatchObject({
    imported: 0,
    overwritten: 0,
    problems: [],
  });
  await expectSameService(service);
});
