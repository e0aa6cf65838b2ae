import { Problem } from '../endpoint';

/** More than this would cost a tab its memory, and a browser cannot scroll much further. */
const mostLines = 250_000;
const mostCharacters = 120_000_000;

export function brokenOff(): Problem {
  return new Problem('the response broke off before its end: the query reached a limit or failed, or the connection was lost', 0);
}

/**
 * Hands over a response line by line, which is how the endpoint writes solutions, triples and features.
 * `take` says whether the line was one of those. Resolves to false if there were too many, and the rest was left unread.
 */
export async function readLines(response: Response, signal: AbortSignal, take: (line: string) => boolean): Promise<boolean> {
  if (!response.body) {
    throw brokenOff();
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  let taken = 0;
  let characters = 0;
  for (;;) {
    const chunk = await reader.read().catch((): never => {
      signal.throwIfAborted();
      throw brokenOff();
    });
    signal.throwIfAborted();
    if (chunk.done) {
      if (rest !== '') {
        throw brokenOff();
      }
      return true;
    }
    characters += chunk.value.length;
    const lines = chunk.value.split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      taken += take(line) ? 1 : 0;
      if (taken > mostLines) {
        break;
      }
    }
    if (taken > mostLines || characters > mostCharacters) {
      await reader.cancel().catch(() => undefined);
      return false;
    }
  }
}

/** Drops the one item too many by which `readLines` learns that there are more. */
export function trimToLimit(items: unknown[]): void {
  items.length = Math.min(items.length, mostLines);
}

/** A line that holds one element of a JSON array. */
export function parseElement(line: string): unknown {
  return JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line);
}
