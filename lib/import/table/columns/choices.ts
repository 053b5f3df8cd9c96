import { quoted, UnreadableFile } from '../../source.js';
import { FIELDS, type Field, REPEATABLE } from '../fields.js';
import { type Column, headerName, labelOf } from './content.js';
import { fieldNamed } from './headers.js';

/** What a column is said to be. */
export type Choice = readonly [Field | 'ignore', Pick<Column, 'index'>];

const EXAMPLE =
  'Write it like --columns code=1,target=2 or --columns "target=Long URL" or --columns code,target,visits';

function refuse(problem: string): never {
  throw new UnreadableFile(`--columns: ${problem}`);
}

function fieldCalled(word: string): Choice[0] | undefined {
  const name = headerName(word);
  if (/^(?:ignore|skip|)$/.test(name)) return 'ignore';
  return FIELDS.find((field) => headerName(field) === name) ?? fieldNamed(word);
}

function columnCalled(word: string, columns: readonly Column[]): Column | undefined {
  if (/^\d+$/.test(word)) return columns[Number(word) - 1];
  const found = columns.filter(({ header, name }) => header && (header === word || name === headerName(word)));
  if (found.length > 1) refuse(`several columns are called ${quoted(word)}. Give the position instead.`);
  return found[0];
}

function choiceOf(entry: string, place: number, columns: readonly Column[]): Choice {
  const [left = '', right] = entry.split(/=(.*)/s).map((word) => word.trim());
  const pairs =
    right === undefined
      ? [[left, String(place + 1)]]
      : [
          [left, right],
          [right, left],
        ];
  for (const [word = '', where = ''] of pairs) {
    const field = fieldCalled(word);
    const column = field && columnCalled(where, columns);
    if (field && column) return [field, column];
  }
  if (!fieldCalled(left)) refuse(`${quoted(left)} is not one of ${FIELDS.join(', ')} or ignore. ${EXAMPLE}`);
  return refuse(
    `the file has no column ${quoted(right ?? String(place + 1))}. It has ${columns.map(labelOf).join(', ')}.`,
  );
}

/** Reads `--columns`. An entry is `field=header`, `field=position`, or a field alone for the column in its place. */
export function parseChoices(flag: string, columns: readonly Column[]): Choice[] {
  const choices = flag.split(',').map((entry, place) => choiceOf(entry, place, columns));
  for (const [field, column] of choices) {
    if (field !== 'ignore' && !REPEATABLE.includes(field) && choices.filter(([other]) => other === field).length > 1) {
      refuse(`${field} is given twice.`);
    }
    if (choices.filter(([, other]) => other === column).length > 1) {
      refuse(`column ${column.index + 1} is given twice.`);
    }
  }
  return choices;
}

/** The flag that makes these choices. It gives positions, which need no quotes in any shell. */
export function flagFor(choices: readonly Choice[]): string {
  const inOrder = choices.toSorted(([, a], [, b]) => a.index - b.index);
  return `--columns ${inOrder.map(([field, { index }]) => `${field}=${index + 1}`).join(',')}`;
}

/** Stops the import with what is unclear, and with the flag for each reading and when it is the right one. */
export function ask(question: string, readings: readonly (readonly [flag: string, when: string])[]): never {
  const answers = readings.map(([flag, when]) => `${flag} if ${when}`).join(', or ');
  throw new UnreadableFile(`It is not clear ${question}, so nothing was imported. Add ${answers}.`);
}
