import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { countOf, formatNumber } from '../format.js';
import { changedOptions, EMPTY_DRAFT, type LinkDraft } from '../links/link-draft.js';
import { MoreOptions, TagsField } from '../links/link-fields.js';
import { useAccount } from '../shell/account.js';
import { type Choices, SelectField, TextArea } from '../ui/fields.js';
import { FieldError, Form, FormProblem, Submit } from '../ui/form.js';
import { Button } from '../ui/icon.js';
import { MadeLinks } from './made-links.js';
import { makeLinks } from './make-links.js';
import { type Entry, entriesOf, type Role, type Separator, separatorOf, tableOf } from './pasted-list.js';
import { Preview } from './preview.js';

/** A longer list is slow to preview, and is better served by the import command. */
const MOST_LINES = 2000;

const SEPARATOR_NAMES: Partial<Record<Separator, string>> = { ',': 'commas', ';': 'semicolons', ' ': 'spaces' };

interface Props {
  pasted: string;
  /** The options that were chosen before the list was pasted. */
  options: LinkDraft;
  onMade: () => void;
  onClose: () => void;
}

/** Makes a link of each line of a list, with options that they all share. */
export function PasteForm({ pasted, options, onMade, onClose }: Props): VNode {
  const account = useAccount();
  const { api, madeList } = account;
  const [text, setText] = useState(pasted);
  const [draft, setDraft] = useState(madeList?.options ?? { ...options, short: '', title: '' });
  const [answer, setAnswer] = useState('');
  const [chosenRoles, setChosenRoles] = useState<Role[]>();
  const [done, setDone] = useState<number>();
  const [outcomes, setOutcomes] = useState(madeList?.outcomes);
  const change = (part: Partial<LinkDraft>): void => setDraft((before) => ({ ...before, ...part }));

  useLayoutEffect(() => document.querySelector<HTMLElement>('[name=list]')?.focus(), [outcomes]);

  const { separator, sure } = useMemo(() => separatorOf(text), [text]);
  const unclear = !sure && answer !== separator && answer !== 'none';
  const read = useMemo(() => tableOf(text, sure || answer === separator ? separator : 'none'), [text, answer]);
  const table = chosenRoles?.length === read.roles.length ? { ...read, roles: chosenRoles } : read;
  const entries = entriesOf(table);
  const ready = unclear ? 0 : entries.filter(({ problem }) => !problem).length;
  const tooLong = entries.length > MOST_LINES;
  const answers: Choices = [
    ['', 'Choose…'],
    [separator, 'They separate the address from a code or title'],
    ['none', 'They are part of the address'],
  ];

  async function submit(): Promise<void> {
    if (tooLong) throw new FieldError('list', `Paste at most ${formatNumber(MOST_LINES)} lines at a time.`);
    if (unclear) throw new FieldError('separator', 'Choose one, so that no link leads to the wrong place.');
    if (entries.length > 0 && !table.roles.includes('redirect')) throw new Error('Choose which column is the target.');
    if (ready === 0) throw new FieldError('list', 'No line can be made into a link.');
    const bodyOf = ({ redirect, short, title }: Entry): object =>
      changedOptions({ ...draft, redirect, short, title }, EMPTY_DRAFT);
    try {
      // After lines were mended, the table still has the links from before.
      const earlier = madeList?.outcomes.filter(({ shortUrl }) => shortUrl) ?? [];
      account.madeList = {
        outcomes: [...earlier, ...(await makeLinks(api, entries, bodyOf, setDone))],
        options: draft,
      };
      setOutcomes(account.madeList.outcomes);
    } finally {
      setDone(undefined);
      onMade();
    }
  }

  function mend(lines: string): void {
    setText(lines);
    setChosenRoles(undefined);
    setOutcomes(undefined);
  }

  if (outcomes) return <MadeLinks outcomes={outcomes} onMend={mend} onClose={onClose} />;
  return (
    <Form class="card padded stack paste" onSubmit={submit}>
      <h2>Shorten a list</h2>
      <TextArea
        name="list"
        label="Your list"
        hint="One URL on each line, or cells from a spreadsheet: target, code and title. Only the target is needed."
        value={text}
        onChange={setText}
      />
      {!sure && (
        <SelectField
          name="separator"
          label={`What do the ${SEPARATOR_NAMES[separator]} in these lines mean?`}
          choices={answers}
          value={unclear ? '' : answer}
          onChange={setAnswer}
        />
      )}
      {entries.length > 0 && !tooLong && !unclear && (
        <Preview table={table} entries={entries} onRoles={setChosenRoles} />
      )}
      <TagsField
        draft={draft}
        hint="For all of these links, such as the campaign’s name. Separate several with commas."
        onChange={change}
      />
      <MoreOptions draft={draft} without={['short', 'title', 'tags']} onChange={change} />
      <FormProblem />
      <div class="actions">
        <Submit>{ready > 0 ? `Make ${countOf(ready, 'link')}` : 'Make links'}</Submit>
        <Button onClick={onClose}>Cancel</Button>
        <span class="muted" role="status">
          {done !== undefined
            ? `Making them… ${formatNumber(done)} of ${formatNumber(ready)}`
            : ready > 0 && ready < entries.length && `${countOf(entries.length - ready, 'line')} will be left out.`}
        </span>
      </div>
    </Form>
  );
}
