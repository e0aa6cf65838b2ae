using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Files;

/// <summary>Turns what the operating system refuses into errors that say what was tried, and where.</summary>
internal static class StorageErrors
{
    public static bool IsOfSystem(Exception error) => error is IOException or UnauthorizedAccessException;

    public static StorageException Damaged(string path, string reason) => new($"{path}: the file is damaged: {reason}");

    public static T Explain<T>(string path, string attempt, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (IsOfSystem(error))
        {
            throw new StorageException($"{path}: cannot {attempt}: {error.Message}", error);
        }
    }

    public static void Explain(string path, string attempt, Action action) => Explain(path, attempt, () =>
    {
        action();
        return true;
    });

    /// <summary>For clearing up, where a failure does no harm and must not hide an earlier one.</summary>
    public static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (IsOfSystem(error) || error is StorageException)
        {
            return false;
        }
    }
}
