"""Checks SPARQLWrapper and rdflib against a server that holds the sample.

python3 python_clients.py http://127.0.0.1:7878/sparql [CLASS]
"""

import sys
import unittest
from urllib.parse import urljoin

import SPARQLWrapper as wrapper
from rdflib import RDF, RDFS, ConjunctiveGraph, Graph, Literal, Namespace, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore, SPARQLUpdateStore
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

ENDPOINT = sys.argv.pop(1)
BODY = Namespace("http://example.org/solar-system/")
SPACE = Namespace("http://example.org/space#")
PREFIXES = f"PREFIX : <{BODY}>\nPREFIX space: <{SPACE}>\nPREFIX rdfs: <{RDFS}>\n"
RADIUS = PREFIXES + 'SELECT ?planet ?radius { ?planet rdfs:label "地球"@ja; space:radiusKm ?radius }'
LABELS = PREFIXES + "CONSTRUCT WHERE { :Sun rdfs:label ?name }"
NAMES = {Literal("Sun", "en"), Literal("Sonne", "de"), Literal("Soleil", "fr"), Literal("太陽", "ja")}


class SparqlWrapperTests(unittest.TestCase):
    POSTS = [(wrapper.POST, wrapper.URLENCODED), (wrapper.POST, wrapper.POSTDIRECTLY)]
    WAYS = [(wrapper.GET, wrapper.URLENCODED), *POSTS]

    def send(self, text, way, result_format=wrapper.JSON):
        client = wrapper.SPARQLWrapper(ENDPOINT, returnFormat=result_format)
        client.setMethod(way[0])
        client.setRequestMethod(way[1])
        client.setQuery(text)
        return client.query()

    def test_select(self):
        for way in self.WAYS:
            with self.subTest(way):
                (row,) = self.send(RADIUS, way).convert()["results"]["bindings"]
                self.assertEqual({"type": "uri", "value": str(BODY.Earth)}, row["planet"])
                (literal,) = self.send(RADIUS, way, wrapper.XML).convert().getElementsByTagName("literal")
                self.assertEqual("6371", literal.firstChild.data)
                self.assertEqual(f"planet,radius\r\n{BODY.Earth},6371\r\n", self.send(RADIUS, way, wrapper.CSV).convert().decode())
                self.assertIn(f"<{BODY.Earth}>\t", self.send(RADIUS, way, wrapper.TSV).convert().decode())

    def test_ask(self):
        for way in self.WAYS:
            with self.subTest(way):
                self.assertIs(True, self.send(PREFIXES + "ASK { :Earth a space:Planet }", way).convert()["boolean"])
                self.assertIs(False, self.send(PREFIXES + "ASK { :Sun a space:Planet }", way).convert()["boolean"])

    def test_construct(self):
        for way in self.WAYS:
            for result_format in wrapper.XML, wrapper.RDFXML, wrapper.JSONLD:
                with self.subTest((way, result_format)):
                    self.assertEqual(NAMES, set(self.send(LABELS, way, result_format).convert().objects()))
            for result_format in wrapper.TURTLE, wrapper.N3:
                with self.subTest((way, result_format)):
                    text = self.send(LABELS, way, result_format).convert()
                    self.assertEqual(NAMES, set(Graph().parse(data=text, format="turtle").objects()))

    def test_update(self):
        data = '{ GRAPH <urn:wrapper> { <urn:s> <urn:p> "é & +" } }'
        for way in self.POSTS:
            with self.subTest(way):
                self.send("INSERT DATA " + data, way)
                self.assertTrue(self.send("ASK " + data, way).convert()["boolean"])
                self.send("DELETE DATA " + data, way)
                self.assertFalse(self.send("ASK " + data, way).convert()["boolean"])

    def test_syntax_error(self):
        for way in self.WAYS:
            with self.subTest(way), self.assertRaisesRegex(QueryBadFormed, '"line": ?2'):
                self.send("SELECT *\n{ ?s ?p }", way)


class RdflibTests(unittest.TestCase):
    METHODS = ["GET", "POST", "POST_FORM"]

    def sample(self, **settings):
        return Graph(SPARQLStore(ENDPOINT, context_aware=False, **settings))

    def test_select_and_ask(self):
        for method in self.METHODS:
            for result_format in "xml", "json":
                with self.subTest((method, result_format)):
                    graph = self.sample(method=method, returnFormat=result_format)
                    self.assertEqual([(BODY.Earth, Literal(6371))], list(graph.query(RADIUS)))
                    self.assertIn((BODY.Earth, RDF.type, SPACE.Planet), graph)
                    self.assertNotIn((BODY.Sun, RDF.type, SPACE.Planet), graph)
                    self.assertEqual(NAMES, set(graph.objects(BODY.Sun, RDFS.label)))

    def test_construct(self):
        for method in self.METHODS:
            with self.subTest(method):
                self.assertEqual(NAMES, set(self.sample(method=method).query(LABELS).graph.objects()))

    def test_update(self):
        store = SPARQLUpdateStore(ENDPOINT, urljoin(ENDPOINT, "update"))
        graph = Graph(store, URIRef("urn:rdflib"))
        statement = (BODY.Pluto, RDFS.comment, Literal('é & + "quoted"\nand a second line', "fr"))
        graph.add(statement)
        self.assertEqual([statement], list(graph))
        self.assertIn(graph.identifier, [context.identifier for context in ConjunctiveGraph(store).contexts()])
        graph.update("INSERT { ?s <urn:seen> true } WHERE { ?s ?p ?o }")
        self.assertEqual(2, len(graph))
        graph.remove(statement)
        self.assertEqual([(BODY.Pluto, URIRef("urn:seen"), Literal(True))], list(graph))
        store.remove_graph(graph)
        self.assertEqual(0, len(graph))

    def test_syntax_error(self):
        store = SPARQLUpdateStore(ENDPOINT, ENDPOINT)
        with self.assertRaisesRegex(OSError, "400"):
            store.update("INSERT DATA {")
        with self.assertRaises(ValueError):
            store.query("SELECT * { ?s ?p }")


if __name__ == "__main__":
    unittest.main()
