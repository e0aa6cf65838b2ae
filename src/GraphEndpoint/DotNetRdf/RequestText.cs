using System.Text;
using VDS.RDF.Query;
using VDS.RDF.Update;

namespace GraphEndpoint.DotNetRdf;

/// <summary>The SPARQL of a request that dotNetRDF has parsed or built. It does not keep the text that it read.</summary>
internal static class RequestText
{
    public static string Of(SparqlQuery query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return query.ToString();
    }

    public static string Of(SparqlUpdateCommandSet commands)
    {
        ArgumentNullException.ThrowIfNull(commands);
        var text = new StringBuilder();
        if (commands.BaseUri is { } baseUri)
        {
            text.Append("BASE <").Append(baseUri.OriginalString).Append(">\n");
        }

        foreach (var prefix in commands.NamespaceMap.Prefixes)
        {
            var iri = commands.NamespaceMap.GetNamespaceUri(prefix).OriginalString;
            text.Append("PREFIX ").Append(prefix).Append(": <").Append(iri).Append(">\n");
        }

        return text.AppendJoin(";\n", commands.Commands).ToString();
    }
}
