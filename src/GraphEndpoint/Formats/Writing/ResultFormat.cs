namespace GraphEndpoint.Formats.Writing;

internal enum ResultFormat
{
    Json,
    Xml,
    Csv,
    Tsv,
    Turtle,
    NTriples,
    RdfXml,
    JsonLd,
    NQuads,
    TriG,
    GeoJson,
    Spreadsheet,
}

/// <summary>How a format is known to people and programs.</summary>
/// <param name="Format">The format described.</param>
/// <param name="Title">Its name in the standard.</param>
/// <param name="Names">What the command line calls it, the usual name first.</param>
/// <param name="MediaTypes">The registered media type, then those that clients use in its place.</param>
/// <param name="Kinds">The results it can hold.</param>
internal sealed record ResultFormatInfo(
    ResultFormat Format, string Title, string[] Names, string[] MediaTypes, ResultKind[] Kinds)
{
    public string Name => Names[0];

    public string MediaType => MediaTypes[0];
}

internal static class ResultFormats
{
    private static readonly ResultKind[] Tables = [ResultKind.Solutions, ResultKind.Boolean];
    private static readonly ResultKind[] Graphs = [ResultKind.Graph];
    private static readonly ResultKind[] Datasets = [ResultKind.Graph, ResultKind.Dataset];

    /// <summary>Every format, in the order of <see cref="ResultFormat"/>, which is also our order of preference.</summary>
    public static IReadOnlyList<ResultFormatInfo> All { get; } =
    [
        new(ResultFormat.Json, "SPARQL JSON", ["json", "srj"], ["application/sparql-results+json", "application/json"], Tables),
        new(ResultFormat.Xml, "SPARQL XML", ["xml", "srx"], ["application/sparql-results+xml", "application/xml", "text/xml"],
            Tables),
        new(ResultFormat.Csv, "CSV", ["csv"], ["text/csv"], Tables),
        new(ResultFormat.Tsv, "TSV", ["tsv"], ["text/tab-separated-values", "text/plain"], Tables),
        new(ResultFormat.Turtle, "Turtle", ["ttl", "turtle"], ["text/turtle", "application/x-turtle"], Graphs),
        new(ResultFormat.NTriples, "N-Triples", ["nt", "ntriples", "n-triples"], ["application/n-triples", "text/plain"], Graphs),
        new(ResultFormat.RdfXml, "RDF/XML", ["rdf", "rdfxml"], ["application/rdf+xml", "application/xml", "text/xml"], Graphs),
        new(ResultFormat.JsonLd, "JSON-LD", ["jsonld", "json-ld"], ["application/ld+json", "application/json"], Datasets),
        new(ResultFormat.NQuads, "N-Quads", ["nq", "nquads", "n-quads"], ["application/n-quads"], Datasets),
        new(ResultFormat.TriG, "TriG", ["trig"], ["application/trig"], Datasets),
        new(ResultFormat.GeoJson, "GeoJSON", ["geojson"], ["application/geo+json"], [ResultKind.Solutions]),
        new(ResultFormat.Spreadsheet, "CSV for a spreadsheet", ["spreadsheet"], ["text/x-spreadsheet-csv"], [ResultKind.Solutions]),
    ];

    public static ResultFormatInfo Info(this ResultFormat format) => All[(int)format];

    public static ResultFormat? FromName(string name) =>
        All.FirstOrDefault(info => info.Names.Contains(name, StringComparer.OrdinalIgnoreCase))?.Format;

    /// <summary>The formats that can hold a kind of result, the preferred one first.</summary>
    public static IEnumerable<ResultFormatInfo> For(ResultKind kind) => All.Where(info => info.Kinds.Contains(kind));
}
