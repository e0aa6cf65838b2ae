using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>Recursive code checks its stack as it goes. This turns a failed check into a refusal of the query.</summary>
internal static class StackGuard
{
    public static T Run<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InsufficientExecutionStackException error)
        {
            throw new QueryException("the query has too many operations that build on one another; split it up", error);
        }
    }

    public static IEnumerable<T> Read<T>(IEnumerable<T> items)
    {
        using var reader = items.GetEnumerator();
        var moveNext = reader.MoveNext;
        while (Run(moveNext))
        {
            yield return reader.Current;
        }
    }
}
