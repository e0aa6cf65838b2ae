import { accessHeaders, Problem, problemOf, request } from '../endpoint';

/** `automatic` puts a file where `graph-endpoint load` would. */
export type Target = 'automatic' | 'default' | { graph: string };

export interface Receipt {
  /** Where the statements went, in words. */
  place: string;
  warnings: string[];
}

export interface Transfer {
  signal: AbortSignal;
  /** From 0 to 1. At 1 the server is still loading. */
  onProgress(share: number): void;
}

const compression = /\.(gz|gzip|xz|bz2|zst|zstd)$/i;
const datasetName = /\.(nq|nquads|trig|trix)$/i;

/** The server tells the syntax from the name and the content, and its refusal tells if the default graph cannot take the file. */
export async function upload(file: File, target: Target, transfer: Transfer): Promise<Receipt> {
  // An empty write asks for the token, or is refused, before a large file has been sent in vain.
  await request('store?default', { method: 'POST', signal: transfer.signal });
  if (typeof target !== 'string') {
    return toGraph(file, target.graph, transfer);
  }
  const name = file.name.replace(compression, '');
  if (target === 'automatic' && datasetName.test(name)) {
    return toDataset(file, transfer);
  }
  try {
    return { place: 'the default graph', warnings: await post(file, 'store?default', transfer) };
  } catch (error) {
    const reason = target === 'automatic' && error instanceof Problem ? error.message : '';
    if (reason.endsWith('send a dataset to /store itself')) {
      return toDataset(file, transfer);
    }
    if (reason.includes('a graph of vertices needs a name')) {
      return toGraph(file, await unusedGraph(name, transfer.signal), transfer);
    }
    throw error;
  }
}

async function toDataset(file: File, transfer: Transfer): Promise<Receipt> {
  return { place: 'the graphs that it names', warnings: await post(file, 'store', transfer) };
}

async function toGraph(file: File, graph: string, transfer: Transfer): Promise<Receipt> {
  return { place: graph, warnings: await post(file, `store?graph=${encodeURIComponent(graph)}`, transfer) };
}

/** Loading a document twice would double its vertices. */
async function unusedGraph(fileName: string, signal: AbortSignal): Promise<string> {
  const graph = 'urn:graph:' + fileName.replace(/(?<=.)\.[^.]*$/, '').replace(/[\p{Cc} <>"{}|^`\\%#?[\]]/gu, encodeURIComponent);
  const body = new URLSearchParams({ query: `ASK { GRAPH <${graph}> { ?s ?p ?o } }` });
  const answer = await (await request('sparql', { method: 'POST', body, signal })).json() as { boolean: boolean };
  if (answer.boolean) {
    throw new Problem(`the graph <${graph}> exists already; choose a named graph to add to it or to name another`, 400);
  }
  return graph;
}

/** Resolves to the warnings. Unlike fetch, XMLHttpRequest tells how much has been sent. */
function post(file: File, path: string, transfer: Transfer): Promise<string[]> {
  return new Promise((resolve, reject) => {
    transfer.signal.throwIfAborted();
    const form = new FormData();
    // The type that the system guesses from the extension is often wrong for RDF.
    form.append('file', file.slice(0, file.size, 'application/octet-stream'), file.name);
    const exchange = new XMLHttpRequest();
    exchange.open('POST', new URL(path, document.baseURI));
    Object.entries(accessHeaders()).forEach(([name, value]) => { exchange.setRequestHeader(name, value); });
    exchange.upload.onprogress = event => { transfer.onProgress(event.loaded / event.total); };
    exchange.onabort = exchange.onerror = () => {
      reject(new Problem('the upload broke off: the file cannot be read, is too large for the server, or the connection was lost', 0));
    };
    exchange.onload = () => {
      if (exchange.status < 300) {
        resolve(splitWarnings(exchange.getResponseHeader('Graph-Endpoint-Warning')));
      } else {
        reject(problemOf(exchange.status, exchange.responseText));
      }
    };
    transfer.signal.addEventListener('abort', () => { exchange.abort(); });
    exchange.send(form);
  });
}

/** A browser joins repeated headers with commas, which warnings have too. Each starts with the name of the file. */
function splitWarnings(header: string | null): string[] {
  if (!header) {
    return [];
  }
  const start = header.slice(0, header.indexOf(':') + 1);
  return start ? header.split(`, ${start}`).map((warning, index) => (index === 0 ? warning : start + warning)) : [header];
}
