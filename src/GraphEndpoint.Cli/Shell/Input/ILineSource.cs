namespace GraphEndpoint.Cli.Shell.Input;

internal interface ILineSource
{
    /// <summary>Whether the next line comes without a person having to type it, as in a script or in pasted text.</summary>
    bool HasMore { get; }

    /// <summary>Null at the end of the input.</summary>
    /// <param name="continues">Whether a statement has been begun.</param>
    /// <exception cref="OperationCanceledException">The user gave that statement up.</exception>
    string? ReadLine(bool continues);
}
