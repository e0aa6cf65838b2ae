using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>The vocabulary of RDF Schema, as it stands in patterns.</summary>
internal static class RdfsTerms
{
    public static readonly Constant Type = new(new Iri(Rdf.Type));
    public static readonly Constant Property = new(new Iri(Rdf.Namespace + "Property"));
    public static readonly Constant Class = Named("Class");
    public static readonly Constant SubClassOf = Named("subClassOf");
    public static readonly Constant SubPropertyOf = Named("subPropertyOf");
    public static readonly Constant Domain = Named("domain");
    public static readonly Constant Range = Named("range");

    private static Constant Named(string name) => new(new Iri("http://www.w3.org/2000/01/rdf-schema#" + name));
}
