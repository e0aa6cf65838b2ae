using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql;

/// <summary>The text of a query, and what errors call it.</summary>
internal sealed record SqlSource(string Text, string Name)
{
    public SyntaxException ErrorAt(int offset, string reason) => SourceErrors.At(Text, Name, offset, reason);
}
