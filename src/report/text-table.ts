/** Lines for a terminal, in columns. The first `names` columns are aligned left, and the rest right. */
export function alignColumns(rows: readonly (readonly string[])[], names = 0): string[] {
  const printable = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, '?')));
  const widths = printable[0].map((_, column) =>
    printable.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < names ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return printable.map((row) => row.map(pad).join('  ').trimEnd());
}
