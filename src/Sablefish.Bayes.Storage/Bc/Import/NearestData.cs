using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The public data that come nearest to those of Johnson et al. (2025): its printed catches, and its authors' files of 2018.</summary>
internal static class NearestData
{
    /// <summary>The inputs of the 2018 ADMB model. Their repository has no licence, so they cannot ship.</summary>
    public static readonly Uri Source = new(
        "https://raw.githubusercontent.com/samueldnj/SablefishSR2019/28facb63b41e0321dcad88acc0d833ee30e7189e/data/base_ALK_mUnsexed/"
    );

    /// <summary>The SHA-256 of each file that is needed from there.</summary>
    public static readonly IReadOnlyDictionary<string, string> Hashes = new OrderedDictionary<string, string>
    {
        ["opModCatch.dat"] = "feb2924054595805acab05c467d3a0d22ebe18b1f6cf78e48c1c928255f9b2fb",
        ["opModIndex.dat"] = "40ebf87627490f329964866c7ba13b0d019a71291550485da83ddd2b36c4b0c8",
        ["opModAges.dat"] = "977ee2007db8dda8f80dada73dd72fb306cec067341ca14dd1059e59ff2eda7e",
        ["ageErrorMatrix.dat"] = "eccdf1cfad6725a655739e12c4914d487fdb039edc44a5aed51edc2171bc5091",
    };

    // In kg a trap. Lacko, Acheson and Connors print the first two (2020 and 2021: Can. Tech. Rep. Fish. Aquat. Sci. 3396 and 3431).
    // The third was measured from a figure; Johnson et al. (section B.3) place it between 35.0 and 38.3.
    private static readonly (int Year, double Value)[] LaterSurveys =
    [
        (2019, 42.0),
        (2020, 35.0),
        (2021, 36.1),
    ];

    private const string Notice = """
        notice = "These results are not advice. The data lack the ages after 2018 and the trawl lengths of Johnson et al. (2025), and the survey value of 2021 was measured from a figure."
        """;

    /// <summary>The ready config, with those data in place of its own.</summary>
    /// <param name="files">Each of <see cref="Hashes"/>, by name.</param>
    public static IReadOnlyList<InputFile> Assemble(IReadOnlyDictionary<string, InputFile> files)
    {
        AdmbData data = new(name => new AdmbNumbers(files[name]));
        foreach ((int year, double value) in LaterSurveys)
            data.Indices.Add(year, "strs", value);

        // The 2025 paper revised the catches of earlier years too.
        IReadOnlyList<InputFile> ready = ConfigSource.Ready("bc")!.WithData();
        InputFile printedCatch = ready.Single(file => Path.GetFileName(file.Name) == data.Catch.Title);
        Imported built = Imported.Of(
            WithOwnData(ready[0].Text()),
            [data.Indices, data.Ages, data.AgeingError],
            []
        );
        return [.. built.Files, printedCatch with { Name = $"data/{data.Catch.Title}" }];
    }

    private static string WithOwnData(string config)
    {
        int from = config.IndexOf("data = ", StringComparison.Ordinal);
        int to = config.IndexOf("[model]", from, StringComparison.Ordinal);
        return $"{config[..from]}data = \"data\"\n{Notice}\n\n{config[to..]}";
    }
}
