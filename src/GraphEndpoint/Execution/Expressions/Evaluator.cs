using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Expressions;

/// <summary>An expression compiled for one row at a time. Its caller asks for the form it needs, which often spares decoding.</summary>
internal abstract class Evaluator(ValueCache values)
{
    public ValueCache Values { get; } = values;

    public abstract Value Evaluate(Batch batch, int row);

    /// <summary>The result's id, or unbound for an error.</summary>
    public virtual TermId EvaluateId(Batch batch, int row) => Values.IdOf(Evaluate(batch, row));

    /// <summary>The effective boolean value, or null for an error.</summary>
    public virtual bool? Test(Batch batch, int row) => Evaluate(batch, row).EffectiveBooleanValue;
}

/// <summary>An expression whose value is a boolean or an error.</summary>
internal abstract class Condition(ValueCache values) : Evaluator(values)
{
    public sealed override Value Evaluate(Batch batch, int row) => Test(batch, row) is { } truth ? Value.Of(truth) : Value.Error;

    public abstract override bool? Test(Batch batch, int row);
}
