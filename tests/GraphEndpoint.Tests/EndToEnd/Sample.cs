using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.EndToEnd;

/// <summary>The manual's sample data and queries.</summary>
internal static class Sample
{
    public const int Statements = 263;
    public const string Count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";

    /// <summary>More rows than could ever be sent.</summary>
    public const string Endless = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }";

    /// <summary>Endless work before the first row.</summary>
    public const string Silent = """
        SELECT (SUM(STRLEN(CONCAT(STR(?c), STR(?f), STR(?i), STR(?l), STR(?o), STR(?r)))) AS ?sum)
        { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }
        """;

    public static string Data { get; } = PathOf("solar-system.ttl");

    public static string PathOf(string name) => Path.Combine(Folders.Repository, "docs", "samples", name);
}
