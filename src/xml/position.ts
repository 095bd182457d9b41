/** Both count from 1. A column is a UTF-16 code unit, as editors and SARIF count it. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

// Every alert of a feed shares one source, so remembering the last one keeps a long feed linear.
let last = { source: "", starts: [0] };

function lineStarts(source: string): number[] {
  if (source !== last.source) {
    const starts = [0];
    const ends = /\r\n?|\n/g;
    while (ends.test(source)) starts.push(ends.lastIndex);
    last = { source, starts };
  }
  return last.starts;
}

export function positionAt(source: string, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

/** The text of a line, without its line end. */
export function lineAt(source: string, line: number): string {
  const starts = lineStarts(source);
  return source.slice(starts[line - 1] ?? source.length, starts[line]).replace(/\r?\n?$/, "");
}
