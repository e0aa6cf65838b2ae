using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates inline data.</summary>
internal static class ValuesLowering
{
    public static Values Lower(ValuesSyntax values, Scope scope)
    {
        var context = scope.Context;
        var names = new HashSet<string>();
        var variables = Array.ConvertAll(values.Variables, variable => names.Add(variable.Name)
            ? scope.Assign(variable)
            : throw context.ErrorAt(variable.Offset, $"VALUES lists ?{variable.Name} twice"));
        return new Values(new(variables), new(Array.ConvertAll(values.Rows, row => LowerRow(row, variables.Length, context))));
    }

    private static Seq<Term?> LowerRow(RowSyntax row, int width, LoweringContext context) => row.Cells.Length == width
        ? new(Array.ConvertAll(row.Cells, cell => cell is null ? null : context.Prologue.TermOf(cell)))
        : throw context.ErrorAt(row.Offset, $"expected as many values as variables ({width}), found {row.Cells.Length}");
}
