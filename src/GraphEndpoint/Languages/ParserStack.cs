namespace GraphEndpoint.Languages;

/// <summary>Gives recursive parsing and lowering the stack that they need.</summary>
internal static class ParserStack
{
    /// <summary>Several times what the deepest nesting that the tokenizer lets through needs.</summary>
    private const int LargeStackSize = 64 << 20;

    /// <summary>Whether a text is accepted must not depend on how much stack the caller has left.</summary>
    public static T Run<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (InsufficientExecutionStackException)
        {
            var parsing = new Task<T>(parse);
            var thread = new Thread(() => parsing.RunSynchronously(TaskScheduler.Default), LargeStackSize) { IsBackground = true };
            thread.Start();
            thread.Join();
            return parsing.GetAwaiter().GetResult();
        }
    }
}
