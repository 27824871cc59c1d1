namespace Sablefish.Bayes.Testing;

/// <summary>A fact that reads other people's files from the reference folder.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = Missing;

    public static string? Missing =>
        Places.ReferenceFolder is null ? "Set SABLEFISH_REFERENCE to the reference folder." : null;
}

/// <summary>A theory that reads other people's files from the reference folder.</summary>
internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = ReferenceFactAttribute.Missing;
}

/// <summary>A fact that needs other programs on the path.</summary>
internal sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(params string[] programs) =>
        Skip = Array.Find(programs, program => Places.Program(program) is null) is { } missing
            ? $"Needs {missing} on the path."
            : null;
}

/// <summary>A fact that needs R with the packages that read our draws and call the command.</summary>
internal sealed class RArrowFactAttribute : FactAttribute
{
    public RArrowFactAttribute() =>
        Skip =
            Rscript.Length == 0
                ? "Set SABLEFISH_R_ARROW to an Rscript that has arrow, posterior, jsonlite and processx."
                : null;

    public static string Rscript => Environment.GetEnvironmentVariable("SABLEFISH_R_ARROW") ?? "";
}
