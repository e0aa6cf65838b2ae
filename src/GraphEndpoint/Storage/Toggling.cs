namespace GraphEndpoint.Storage;

internal static class Toggling
{
    /// <summary>Removes an item that is in the set, and adds any other.</summary>
    public static void Toggle<T>(this HashSet<T> set, T item)
    {
        if (!set.Remove(item))
        {
            set.Add(item);
        }
    }
}
