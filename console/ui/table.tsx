import type { ComponentChildren, JSX } from "preact";

interface TableProps<Row> {
  /** For screen readers. */
  label: string;
  rows: readonly Row[];
  /** Each heading, with what its cell shows. */
  columns: Readonly<Record<string, (row: Row) => ComponentChildren>>;
  /** Shown in place of a table with no rows. */
  empty?: JSX.Element;
}

/** On a phone each row becomes a block, with the headings beside the values. */
export function Table<Row>({ label, rows, columns, empty }: TableProps<Row>): JSX.Element {
  if (rows.length === 0 && empty) return empty;
  const entries = Object.entries(columns);
  return (
    <table class="table" aria-label={label}>
      <thead>
        <tr>
          {entries.map(([heading]) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>
            {entries.map(([heading, cell]) => (
              <td key={heading} data-heading={heading}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
