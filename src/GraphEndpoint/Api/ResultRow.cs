using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>One solution. It may be kept after its result has been disposed.</summary>
public sealed class ResultRow
{
    private readonly IReadOnlyList<string> variables;
    private readonly Term?[] terms;

    internal ResultRow(IReadOnlyList<string> variables, Term?[] terms) => (this.variables, this.terms) = (variables, terms);

    /// <summary>The term in a column, counted from 0; null if it is unbound.</summary>
    public Term? this[int column] => terms[column];

    /// <summary>The term of a variable, named with or without its question mark; null if it is unbound.</summary>
    /// <exception cref="KeyNotFoundException">The query does not select the variable.</exception>
    public Term? this[string variable]
    {
        get
        {
            var name = QueryParameters.Bare(variable);
            for (var column = 0; column < terms.Length; column++)
            {
                if (variables[column] == name)
                {
                    return terms[column];
                }
            }

            throw new KeyNotFoundException($"The result has no column '{name}', but: {string.Join(", ", variables)}.");
        }
    }

    /// <summary>The value of a variable, as by <see cref="TermValues.As"/>. If it is unbound, null for a type that can be.</summary>
    /// <exception cref="InvalidCastException">It has no value of that type.</exception>
    public T? Get<T>(string variable) => this[variable] is { } term ? term.As<T>()
        : default(T) is null ? default
        : throw new InvalidCastException($"'{variable}' is unbound; ask for a nullable {typeof(T).Name}.");

    /// <summary>The bound variables with their terms.</summary>
    public override string ToString() =>
        string.Join(' ', variables.Zip(terms).Where(each => each.Second is not null).Select(each => $"?{each.First}={each.Second}"));
}
