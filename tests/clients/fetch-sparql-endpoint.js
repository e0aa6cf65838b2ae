// Checks fetch-sparql-endpoint against a server that holds the sample: node fetch-sparql-endpoint.js http://127.0.0.1:7878/sparql
import assert from 'node:assert/strict';
import process from 'node:process';
import { test } from 'node:test';
import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';

const endpoint = process.argv[2];
const prefixes = `PREFIX : <http://example.org/solar-system/> PREFIX space: <http://example.org/space#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `;
const ways = { 'GET': { method: 'GET' }, 'POST of a form': { method: 'POST' }, 'direct POST': { method: 'POST', directPost: true } };

for (const [way, settings] of Object.entries(ways)) {
  const fetcher = new SparqlEndpointFetcher(settings);

  test(`SELECT by ${way}`, async () => {
    const query = `SELECT ?planet ?name ?radius ?unbound {
      ?planet rdfs:label "地球"@ja, ?name; space:radiusKm ?radius FILTER(LANG(?name) = "de") }`;
    const rows = await (await fetcher.fetchBindings(endpoint, prefixes + query)).toArray();
    assert.equal(rows.length, 1);
    const { planet, name, radius, unbound } = rows[0];
    assert.deepEqual([planet.termType, planet.value], ['NamedNode', 'http://example.org/solar-system/Earth']);
    assert.deepEqual([name.value, name.language], ['Erde', 'de']);
    assert.deepEqual([radius.value, radius.datatype.value], ['6371', 'http://www.w3.org/2001/XMLSchema#integer']);
    assert.equal(unbound, undefined);
  });

  test(`ASK by ${way}`, async () => {
    assert.equal(await fetcher.fetchAsk(endpoint, `${prefixes} ASK { :Earth a space:Planet }`), true);
    assert.equal(await fetcher.fetchAsk(endpoint, `${prefixes} ASK { :Sun a space:Planet }`), false);
  });

  test(`CONSTRUCT by ${way}`, async () => {
    const triples = await (await fetcher.fetchTriples(endpoint, `${prefixes} CONSTRUCT WHERE { :Sun rdfs:label ?name }`)).toArray();
    assert.deepEqual(triples.map(triple => triple.object.value).sort(), ['Soleil', 'Sonne', 'Sun', '太陽']);
  });

  test(`a syntax error by ${way}`, () => assert.rejects(fetcher.fetchBindings(endpoint, 'SELECT *\n{ ?s ?p }'), /400.*"line":\s*2/s));
}

test('a streamed result comes whole', async () => {
  const rows = await new SparqlEndpointFetcher().fetchBindings(endpoint, 'SELECT * { ?a ?b ?c . ?d ?e ?f } LIMIT 2000');
  assert.equal((await rows.toArray()).length, 2000);
});

test('updates', async () => {
  const fetcher = new SparqlEndpointFetcher();
  const data = '{ GRAPH <urn:fetch> { <urn:s> <urn:p> "é & +" } }';
  await fetcher.fetchUpdate(endpoint, `INSERT DATA ${data}`);
  assert.equal(await fetcher.fetchAsk(endpoint, `ASK ${data}`), true);
  await fetcher.fetchUpdate(endpoint, `DELETE DATA ${data}`);
  assert.equal(await fetcher.fetchAsk(endpoint, `ASK ${data}`), false);
  await assert.rejects(fetcher.fetchUpdate(endpoint, 'INSERT DATA {'), /400/);
});
