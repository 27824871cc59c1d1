namespace Sablefish.Bayes.Storage;

/// <summary>Something that the user supplied cannot be used. The message names the file, the line and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string file, int? line, string cause)
        : base(line is null ? $"{file}: {cause}" : $"{file}, line {line}: {cause}") =>
        (File, Line, Cause) = (file, line, cause);

    /// <summary>The file, folder or option at fault.</summary>
    public string File { get; }

    /// <summary>The line, counted from 1, where there is one.</summary>
    public int? Line { get; }

    /// <summary>What is wrong, and how to put it right.</summary>
    public string Cause { get; }
}
