using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;

namespace GraphEndpoint.Cli.Terminal;

/// <summary>Writes a result to standard output in the format that a user has named.</summary>
internal static class ResultOutput
{
    public const string Table = "table";

    public static string FormatNames => $"{Table}, {CommonOptions.NamesOf(ResultFormats.All)}";

    public static string ParseFormat(string name) =>
        name == Table || ResultFormats.FromName(name) is not null ? name : throw CommonOptions.UnknownFormat(name, FormatNames);

    /// <summary>Without a format, a terminal gets a table, and anything else TSV or Turtle.</summary>
    public static void Write(QueryResult result, string? format)
    {
        if (format == Table || (format is null && !Console.IsOutputRedirected))
        {
            ResultTable.Write(result);
            return;
        }

        using var output = StandardStreams.OpenOutput();
        ResultWriter.Write(result, Choose(format is null ? null : ResultFormats.FromName(format), result.Kind), output);
    }

    private static ResultFormat Choose(ResultFormat? asked, ResultKind kind) => (asked, kind) switch
    {
        (null, ResultKind.Graph) => ResultFormat.Turtle,
        (ResultFormat.Json, ResultKind.Graph) => ResultFormat.JsonLd,
        (ResultFormat.Xml, ResultKind.Graph) => ResultFormat.RdfXml,
        _ => asked ?? ResultFormat.Tsv,
    };
}
