namespace GraphEndpoint.Formats.Writing;

/// <summary>The answer to ASK. The standard gives it no form in CSV and TSV, where we write the bare word on one line.</summary>
internal sealed class BooleanWriter(QueryResult result, ResultFormat format) : ResultWriter(result)
{
    protected override void WriteEnd()
    {
        var answer = HasRows ? "true" : "false";
        if (format == ResultFormat.Xml)
        {
            Output.Write(XmlText.Declaration);
        }

        Output.Write(format switch
        {
            ResultFormat.Json => $"{{\"head\":{{}},\"boolean\":{answer}}}\n",
            ResultFormat.Xml => $"{XmlSolutionsWriter.RootTag}\n<head/>\n<boolean>{answer}</boolean>\n</sparql>\n",
            ResultFormat.Csv => answer + "\r\n",
            _ => answer + "\n",
        });
    }
}
