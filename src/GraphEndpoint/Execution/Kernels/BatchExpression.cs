using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>An expression as the stages use it: kernels for whole batches, and the plain evaluator for the rows that they defer.</summary>
/// <remarks>Nothing is compiled before the first rows come. An unstable expression defers them all.</remarks>
internal sealed class BatchExpression(Expression expression, QueryRun run, Variable? solution = null)
{
    private readonly PlainExpression plain = new(expression, run, solution);
    private Kernel? asTerms;
    private Kernel? asValues;
    private Kernel? asIds;

    public Expression Expression => expression;

    /// <summary>The results in UTF-8, one row at a time.</summary>
    public TextSource Text => field ??= expression.Facts.IsStable ? new TextCompiler(run).Source(expression) : new PlainText(plain);

    /// <summary>Whether <see cref="Text"/> is the quickest way to its results.</summary>
    public bool IsText => TextCompiler.MakesText(expression) && Text.GetType() != typeof(PlainText);

    /// <summary>The results with their spelling.</summary>
    public void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results) =>
        (asTerms ??= Compile(compiler => compiler.Compile(expression))).Evaluate(batch, rows, results);

    /// <summary>The results, with numbers in place of the terms that spell them.</summary>
    public void EvaluateByValue(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results) =>
        (asValues ??= Compile(compiler => compiler.ByValue(expression))).Evaluate(batch, rows, results);

    /// <summary>The ids of the results, unbound for errors. The maker must be the same in every call.</summary>
    public void EvaluateIds(Batch batch, ReadOnlySpan<int> rows, TermMaker maker, Span<TermId> ids)
    {
        if (expression is Variable variable)
        {
            Kernel.Gather(batch[variable], rows, ids);
            return;
        }

        using var cells = new Rented<Cell>(rows.Length);
        (asIds ??= CompileFor(maker)).Evaluate(batch, rows, cells.Span);
        for (var index = 0; index < rows.Length; index++)
        {
            var cell = cells.Span[index];
            if (!cell.TryGetId(out ids[index]))
            {
                ids[index] = cell.Kind == CellKind.Deferred ? maker.IdOf(plain.Evaluate(batch, rows[index])) : maker.IdOf(cell);
            }
        }
    }

    /// <summary>Keeps the rows for which it is true, and returns how many they are.</summary>
    public int Select(Batch batch, ReadOnlySpan<int> rows, Span<int> kept)
    {
        asValues ??= Compile(compiler => compiler.ByValue(expression));
        if (asValues is FallbackKernel { First: RangeKernel range } && range.Select(batch, rows, kept) is >= 0 and var inRange)
        {
            return inRange;
        }

        using var cells = new Rented<Cell>(rows.Length);
        asValues.Evaluate(batch, rows, cells.Span);
        var count = 0;
        for (var index = 0; index < rows.Length; index++)
        {
            var cell = cells.Span[index];
            kept[count] = rows[index];
            count += cell.Kind == CellKind.Boolean ? (int)cell.Bits : IsTrue(cell.Truth, batch, rows[index]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The value of the cell that it gave for a row.</summary>
    public Value ValueOf(Cell cell, Batch batch, int row) => cell.Kind switch
    {
        CellKind.Deferred when IsText => Text.Read(batch, row).ToValue(),
        CellKind.Deferred => plain.Evaluate(batch, row),
        CellKind.Term => run.Values.ValueOf(cell.Id),
        _ => cell.ToValue(),
    };

    private bool IsTrue(Cell truth, Batch batch, int row) =>
        truth.Kind == CellKind.Deferred ? plain.Evaluator.Test(batch, row) == true : truth.Bits != 0;

    private Kernel CompileFor(TermMaker maker) => Compile(compiler => compiler.Compile(expression, maker));

    private Kernel Compile(Func<KernelCompiler, Kernel> compile) =>
        expression.Facts.IsStable ? compile(new(run)) : new ConstantKernel(Cell.Deferred);
}
