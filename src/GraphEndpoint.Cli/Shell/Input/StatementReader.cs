namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>Cuts lines into statements, by the rules in docs/shell.md.</summary>
internal sealed class StatementReader(ILineSource source)
{
    /// <summary>A line, or what is left of one, that has been looked at but belongs to no statement yet.</summary>
    private string? pending;
    private bool pendingIsRest;
    private long lineNumber;
    private bool hasEnded;

    private bool HasMore => pending is not null || source.HasMore;

    /// <summary>Null at the end of the input.</summary>
    public Statement? Read()
    {
        while (!hasEnded)
        {
            try
            {
                if (ReadOne() is { IsEmpty: false } statement)
                {
                    return statement;
                }
            }
            catch (OperationCanceledException)
            {
                // Ctrl-C at the prompt drops what was typed.
            }
        }

        return null;
    }

    private Statement? ReadOne()
    {
        if (Peek(continues: false) is null)
        {
            return null;
        }

        var statement = new Statement(lineNumber);
        Take(statement);
        var isTyped = false;
        var emptyLines = 0;
        while (!EndsAtOnce(statement))
        {
            if (!HasMore)
            {
                // Whoever has typed a second line may well want a third.
                var isAskedFor = statement.LooksWhole && (!isTyped || emptyLines > 0);
                if (isAskedFor || statement.EndsInSemicolon || emptyLines > 1)
                {
                    break;
                }

                isTyped = true;
            }

            if (Peek(continues: true) is not { } line || EndsBefore(statement, line, emptyLines > 0))
            {
                break;
            }

            emptyLines = string.IsNullOrWhiteSpace(line) ? emptyLines + 1 : 0;
            Take(statement);
        }

        return statement;
    }

    private static bool EndsAtOnce(Statement statement) =>
        statement.IsCommand || (statement.IsEmpty && !statement.IsInText) || (statement.EndsInSemicolon && !statement.IsUpdate);

    private static bool EndsBefore(Statement statement, string line, bool afterEmptyLine)
    {
        if (statement.IsInText)
        {
            return false;
        }

        var word = StatementScanner.FirstWordOf(line);
        if (statement.EndsInSemicolon)
        {
            // The operations of an update stay together, so that all are carried out or none.
            return word == "" ? string.IsNullOrWhiteSpace(line) : !Keywords.StartsUpdate(word) && !Keywords.IsDeclaration(word);
        }

        if (Keywords.IsCommand(word))
        {
            return true;
        }

        if (statement.IsUpdate && statement.EndsInDeclaration)
        {
            return word != "" && !Keywords.StartsUpdate(word) && !Keywords.IsDeclaration(word);
        }

        if (word == "" || !statement.IsClosed || statement.Form == "")
        {
            return false;
        }

        if (statement.LooksWhole)
        {
            return Keywords.StartsRequest(word) || (afterEmptyLine && !Keywords.StartsClause(word));
        }

        // An update may go on with INSERT or DELETE, and SQL after UNION with SELECT.
        return Keywords.StartsRequest(word) && !(statement.IsUpdate ? Keywords.StartsUpdate(word) : statement.Outline[^1].Word == "UNION");
    }

    private string? Peek(bool continues)
    {
        if (pending is null && !hasEnded)
        {
            pending = source.ReadLine(continues);
            pendingIsRest = false;
            hasEnded = pending is null;
            lineNumber++;
        }

        return pending;
    }

    private void Take(Statement statement)
    {
        var line = pending!;
        var rest = line[statement.Append(line, isNewLine: !pendingIsRest)..];
        pending = StatementScanner.FirstWordOf(rest) == "" ? null : rest;
        pendingIsRest = true;
    }
}
