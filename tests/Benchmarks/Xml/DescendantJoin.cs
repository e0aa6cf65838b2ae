namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>One question about an <see cref="AuctionDocument"/>, in both languages. Its answer is a bag of strings.</summary>
internal sealed record DescendantJoin(string Name, string XQuery, string Selection, string Pattern)
{
    public const string Graph = "auctions";
    public const string GraphIri = "urn:graph:" + Graph;

    private const string Nodes = "(COUNT(DISTINCT ?b) AS ?n)";

    public static IReadOnlyList<DescendantJoin> All { get; } =
    [
        new("rare-common", "count(//notice//keyword)", Nodes, Below("notice", "keyword")),
        new("common-rare", "count(//entry//erratum)", Nodes, Below("entry", "erratum")),
        new("common-common", "count(//description//keyword)", Nodes, Below("description", "keyword")),
        new("recursive", "count(//list//list)", Nodes, Below("list", "list")),
        new("pairs", "sum(//entry/count(.//keyword))", "(COUNT(*) AS ?n)", Below("entry", "keyword")),
        new(
            "three-steps",
            "count(//item//list//emph)",
            Nodes,
            "?a ge:element 'item' . ?a ge:child+ ?m . ?m ge:element 'list' . ?m ge:child+ ?b . ?b ge:element 'emph' ."),
        new("value", "count(//item[@country='Chile']//keyword)", Nodes, Below("item", "keyword") + Having("country", "Chile")),
        new("ancestor", "count(//emph/ancestor::list)", Nodes, "?a ge:element 'emph' . ?a ^ge:child+ ?b . ?b ge:element 'list' ."),
        new(
            "rows",
            "//auction[@status='disputed']//keyword/string()",
            "?text",
            Below("auction", "keyword") + Having("status", "disputed") + "?b ge:child/ge:text ?text ."),
    ];

    public string Sparql => $"PREFIX ge: <urn:graph-endpoint:> SELECT {Selection} {{ GRAPH <{GraphIri}> {{ {Pattern} }} }}";

    private static string Below(string upper, string lower) => $"?a ge:element '{upper}' . ?a ge:child+ ?b . ?b ge:element '{lower}' . ";

    private static string Having(string attribute, string value) => $"?a ge:attribute [ ge:name '{attribute}' ; ge:value '{value}' ] . ";
}
