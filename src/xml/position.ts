/** Both count from 1. A column is a UTF-16 code unit, as editors and SARIF count it. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const START: Position = { line: 1, column: 1 };

// The findings of one alert share one source, so remembering the last one keeps them linear.
let last = { source: "", starts: [0] };

function lineStarts(source: string): number[] {
  if (source !== last.source) {
    const starts = [0];
    // Keeping the length makes one search do, which is many times quicker than a pattern.
    const text = source.includes("\r") ? source.replaceAll("\r\n", " \n").replaceAll("\r", "\n") : source;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
    last = { source, starts };
  }
  return last.starts;
}

/** `origin` is where `source` begins in its file. */
export function positionAt(source: string, offset: number, origin: Position = START): Position {
  const starts = lineStarts(source);
  const index = Math.max(0, countWhile(starts, (start) => start <= offset) - 1);
  return {
    line: origin.line + index,
    column: offset - (starts[index] ?? 0) + (index === 0 ? origin.column : 1),
  };
}

/** The text of a line, without its line end. Of a piece's first line, only what lies in the piece. */
export function lineAt(source: string, line: number, origin: Position = START): string {
  const starts = lineStarts(source);
  const index = line - origin.line;
  return source.slice(starts[index] ?? source.length, starts[index + 1]).replace(/\r?\n?$/, "");
}

/** How many items at the head of a sorted list pass a test, by bisection. */
export function countWhile<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
