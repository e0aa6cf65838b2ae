using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting;

/// <summary>A condition that asks for a variable to be one of some constants: by =, sameTerm, IN, or a disjunction of those.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Terms">The constants, each once.</param>
/// <param name="IsByTerm">Whether just these terms pass, and not others of equal value too.</param>
internal sealed record TermChoice(Variable Variable, Seq<Term> Terms, bool IsByTerm)
{
    public static TermChoice? Of(Expression condition)
    {
        if (condition
            is not Call { Function: Function.Equal or Function.SameTerm or Function.In or Function.Or, Variables: [var variable] })
        {
            return null;
        }

        var terms = new List<Term>();
        var isByTerm = true;
        foreach (var test in condition.OperandsOf(Function.Or))
        {
            if (test is not Call { Function: Function.Equal or Function.SameTerm or Function.In, Arguments: [Variable _, ..] } call
                || !call.Arguments.Skip(1).All(argument => argument is Constant))
            {
                return null;
            }

            foreach (var constant in call.Arguments.OfType<Constant>())
            {
                terms.Add(constant.Term);
                isByTerm &= call.Function == Function.SameTerm || Kinds.Of(constant.Term).EqualOnlyThemselves();
            }
        }

        return new(variable, terms.Distinct().ToSeq(), isByTerm);
    }
}
