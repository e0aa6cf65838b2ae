// Arguments: an N-Triples file and a loopback port. The Accept header names the one format to answer in.
const { Store } = require('oxigraph');
const { openSync, readSync } = require('node:fs');
const { createServer } = require('node:http');

// A large file does not fit in one string.
function* piecesOf(descriptor) {
  const buffer = Buffer.alloc(1 << 20);
  let length;
  while ((length = readSync(descriptor, buffer)) > 0) yield Buffer.from(buffer.subarray(0, length));
}

const [dataFile, port] = process.argv.slice(2);
const store = new Store();
store.load(piecesOf(openSync(dataFile)), { format: 'application/n-triples', no_transaction: true });

async function respond(request, response) {
  let form = '';
  for await (const piece of request) form += piece;
  try {
    response.end(store.query(new URLSearchParams(form).get('query'), { results_format: request.headers.accept }));
  } catch (failure) {
    response.writeHead(500).end(`${failure}`);
  }
}

createServer({ keepAliveTimeout: 3_600_000 }, respond).listen(Number(port), '127.0.0.1', () => console.log('listening'));
