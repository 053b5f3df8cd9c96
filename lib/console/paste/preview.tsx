import type { VNode } from 'preact';
import { ScrollingTable } from '../ui/table.js';
import { readableUrl } from '../urls.js';
import type { Entry, Role, Table } from './pasted-list.js';

const ROLE_NAMES: Record<Role, string> = { redirect: 'Target', short: 'Code', title: 'Title', unused: 'Leave out' };

interface Props {
  table: Table;
  entries: Entry[];
  onRoles: (roles: Role[]) => void;
}

/** The pasted cells, under headings that say, and change, what each column becomes. */
export function Preview({ table: { rows, roles }, entries, onRoles }: Props): VNode {
  const assign = (column: number, role: Role): void =>
    onRoles(roles.map((other, index) => (index === column ? role : other === role ? 'unused' : other)));

  return (
    <ScrollingTable label="What will be made">
      <thead>
        <tr>
          <th scope="col" class="number">
            Line
          </th>
          {roles.map((role, column) => (
            <th key={column} scope="col">
              {roles.length === 1 ? (
                ROLE_NAMES[role]
              ) : (
                <select
                  aria-label={`Column ${column + 1}`}
                  value={role}
                  onChange={(event) => assign(column, event.currentTarget.value as Role)}
                >
                  {Object.entries(ROLE_NAMES).map(([value, name]) => (
                    <option key={value} value={value}>
                      {name}
                    </option>
                  ))}
                </select>
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, line) => (
          <tr key={line}>
            <td class="number muted">{line + 1}</td>
            {roles.map((role, column) => {
              const { redirect = '', problem } = entries[line] ?? {};
              return (
                <td key={column} class={role === 'unused' ? 'muted' : role}>
                  <bdi>{role === 'redirect' ? readableUrl(redirect) : row[column]}</bdi>
                  {role === 'short' && !row[column] && <span class="muted">automatic</span>}
                  {role === 'redirect' && problem && <p class="problem">Left out. {problem}</p>}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </ScrollingTable>
  );
}
