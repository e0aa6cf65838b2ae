using System.Globalization;
using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>The keys and the aggregates of one query level (section 18.2.4.1).</summary>
internal sealed class Grouping
{
    /// <summary>Stands in for the result while an aggregate is compared with the earlier ones.</summary>
    private static readonly Variable NoResult = new(-1, "_");

    private readonly Scope scope;
    private readonly InScopeNames ofPattern;
    private readonly List<Variable> keys = [];
    private readonly List<Aggregate> aggregates = [];
    private readonly Dictionary<Aggregate, Variable> results = [];
    private Operator input;

    /// <summary>Lowers the pattern and the keys in the scope below the grouping.</summary>
    public Grouping(SolutionsSyntax solutions, Scope scope)
    {
        this.scope = scope;
        ofPattern = InScopeNames.Of(solutions.Where);
        input = GroupLowering.Lower(solutions.Where, scope);
        Array.ForEach(solutions.Modifiers.GroupBy, AddKey);
    }

    /// <summary>The names that can be used outside aggregates: the keys, and the aliases of SELECT once they are added.</summary>
    public InScopeNames Visible { get; } = new();

    /// <summary>Whether the level has GROUP BY or an aggregate.</summary>
    public static bool IsNeeded(SelectItemSyntax[] items, ModifiersSyntax modifiers, Prologue prologue)
    {
        return modifiers.GroupBy.Length > 0
            || Array.Exists(items, item => HasAggregate(item.Expression))
            || Array.Exists(modifiers.Having, HasAggregate)
            || Array.Exists(modifiers.OrderBy, key => HasAggregate(key.Expression));

        bool HasAggregate(ExpressionSyntax? expression) => expression switch
        {
            AggregateSyntax => true,
            OperationSyntax operation => Array.Exists(operation.Operands, HasAggregate),
            ChainSyntax chain => HasAggregate(chain.First) || Array.Exists(chain.Links, link => HasAggregate(link.Operand)),
            BuiltInCallSyntax call => Array.Exists(call.Arguments, HasAggregate),
            FunctionCallSyntax call => NamesAggregate(prologue.IriOf(call.Function)) || Array.Exists(call.Arguments, HasAggregate),
            _ => false,
        };
    }

    public bool Hides(VariableSyntax variable) => !Visible.Contains(variable.Name);

    public Variable SampleOf(VariableSyntax variable) =>
        ResultOf(new Aggregate(NoResult, AggregateFunction.Sample, [scope.VariableOf(variable.Name)]));

    public Variable ResultOf(AggregateSyntax aggregate)
    {
        if (aggregate.Argument is null)
        {
            Seq<Expression> compared = aggregate.Distinct ? [.. ofPattern.Ordered.Select(scope.VariableOf)] : [];
            return ResultOf(new Aggregate(NoResult, AggregateFunction.CountRows, compared, aggregate.Distinct));
        }

        var argument = new ExpressionLowering(scope).Lower(aggregate.Argument);
        var function = BuiltIns.Aggregates[aggregate.Name];
        return ResultOf(new Aggregate(NoResult, function, [argument], aggregate.Distinct, aggregate.Separator ?? " "));
    }

    public Variable ResultOf(AggregateFunction spatial, FunctionCallSyntax call)
    {
        var (count, isConcave) = (call.Arguments.Length, spatial == AggregateFunction.ConcaveHull);
        if (count != 1 && !(isConcave && count == 2))
        {
            var arity = isConcave ? "1 or 2 arguments" : "1 argument";
            throw scope.Context.ErrorAt(call.Offset, $"geof:{SpatialAggregates.LocalNameOf(spatial)} takes {arity}, not {count}");
        }

        var aggregate = new Aggregate(NoResult, spatial, [new ExpressionLowering(scope).Lower(call.Arguments[0])], call.Distinct);
        return ResultOf(count == 2 ? aggregate with { Convexity = ConvexityOf(call.Arguments[1]) } : aggregate);
    }

    /// <summary>DISTINCT is dropped, since a period that comes twice changes nothing.</summary>
    public Variable CoalescingOf(FunctionCallSyntax call) =>
        ResultOf(new Aggregate(NoResult, AggregateFunction.CoalescePeriods, new ExpressionLowering(scope).LowerAll(call.Arguments)));

    /// <summary>The operator, once every expression above it has asked for its aggregates.</summary>
    public Group ToOperator() => new(input, keys.ToSeq(), aggregates.ToSeq());

    private static bool NamesAggregate(Iri function) =>
        SpatialAggregates.Named(function) is not null || function.Value == PeriodSignatures.Coalesce;

    private decimal ConvexityOf(ExpressionSyntax argument)
    {
        var text = new ExpressionLowering(scope).Lower(argument) switch
        {
            Constant { Term: Literal { Datatype: Xsd.Integer or Xsd.Decimal or Xsd.Double or Xsd.Float } literal } => literal.LexicalForm,
            _ => null,
        };
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var convexity) && convexity is >= 0 and <= 1
            ? convexity
            : throw scope.Context.ErrorAt(argument.Offset, "the second argument of geof:aggConcaveHull must be a number from 0 to 1");
    }

    private Variable ResultOf(Aggregate aggregate)
    {
        if (!results.TryGetValue(aggregate, out var result))
        {
            results[aggregate] = result = scope.Context.FreshVariable('a');
            aggregates.Add(aggregate with { Result = result });
        }

        return result;
    }

    private void AddKey(GroupKeySyntax key)
    {
        if (key is { Alias: null, Expression: VariableSyntax plain } && scope.Context.ParameterOf(plain) is null)
        {
            if (Visible.Add(plain.Name))
            {
                keys.Add(scope.VariableOf(plain.Name));
            }

            return;
        }

        var expression = new ExpressionLowering(scope).Lower(key.Expression);
        if (key.Alias is var (offset, name) && (ofPattern.Contains(name) || !Visible.Add(name)))
        {
            throw scope.Context.ErrorAt(offset, $"GROUP BY cannot assign ?{name}, which is already in scope");
        }

        var variable = key.Alias is null ? scope.Context.FreshVariable('k') : scope.VariableOf(key.Alias.Name);
        input = new Extend(input, variable, expression);
        keys.Add(variable);
    }
}
