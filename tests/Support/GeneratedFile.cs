namespace Sablefish.Bayes.Testing;

/// <summary>A file of the repository that a test makes from the code.</summary>
internal static class GeneratedFile
{
    /// <summary>The command that has the tests of that name write their files afresh.</summary>
    public static string RewriteCommand(string project, string tests) =>
        $"dotnet test tests/{project} --filter {tests} -e SABLEFISH_REWRITE=1";

    public static void AssertCurrent(string file, string text, string rewriteCommand)
    {
        string path = Places.Repository(file);
        if (Environment.GetEnvironmentVariable("SABLEFISH_REWRITE") == "1")
            File.WriteAllText(path, text);

        Assert.True(File.ReadAllText(path) == text, $"{file} is stale. Run:\n{rewriteCommand}");
    }
}
