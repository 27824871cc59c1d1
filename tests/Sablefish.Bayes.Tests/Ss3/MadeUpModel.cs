using System.Text.RegularExpressions;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>The input files of an invented flatfish, in which a line can be replaced by way of the label in its comment.</summary>
internal sealed class MadeUpModel
{
    public MadeUpModel(params string[] edits)
    {
        foreach (string edit in edits)
            Replace(edit);
    }

    public Dictionary<string, string> Files { get; } =
        Directory
            .GetFiles(Places.Repository("tests/Sablefish.Bayes.Tests/Ss3/made-up"))
            .ToDictionary(
                path => Path.GetFileName(path),
                path => File.ReadAllText(path).ReplaceLineEndings("\n")
            );

    /// <summary>The same fish with weights from <c>wtatage.ss</c>, and so with no selectivity by length and no releases.</summary>
    public static MadeUpModel WithWeights(params string[] edits)
    {
        string[] unused =
        [
            .. Enumerable.Range(1, 4).SelectMany(i => new[] { $"retention_{i}:", $"discard_mortality_{i}:" }),
        ];
        MadeUpModel model = new([
            "wtatage: 1",
            "maturity_option: 5",
            "trawl_by_length: 0 0 0 0",
            "trawl_by_age: 12 0 0 0",
            "trawl_1: 0 8 2.5 0 0 0 2 ...",
            "trawl_2: 0.1 8 1 0 0 0 2 ...",
            .. unused,
        ]);
        model.Files["data.ss"] = Regex.Replace(
            model.Files["data.ss"],
            "1 # discard_fleets.*?(?=2 2 6 54)",
            "0 0\n",
            RegexOptions.Singleline
        );
        model.Files["wtatage.ss"] = """
            6
            -2001 1 1 1 1 -2 0 0 0.1 0.3 0.45 0.55 0.6 # fecundity
            -2001 1 2 1 1 -2 0 0 0 0 0 0 0
            -2001 -1 1 1 1 -1 0.01 0.06 0.2 0.35 0.47 0.56 0.63 # female_weights
            -2001 -1 2 1 1 -1 0.01 0.06 0.17 0.27 0.35 0.42 0.47
            2005 1 1 1 1 1 0.01 0.08 0.25 0.4 0.5 0.6 0.7 # one_year
            -9999 0 0 0 0 0 0 0 0 0 0 0 0

            """.ReplaceLineEndings("\n");
        Array.ForEach(edits, model.Replace);
        return model;
    }

    /// <summary>Adds a parameter file with the control file's values and some deviations, for a model in which no parameter varies.</summary>
    public MadeUpModel WithEstimates()
    {
        string[] values =
        [
            .. Files["control.ss"]
                .Split('\n')
                .Select(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(row => row.Length == 14)
                .Select(row => row[2]),
        ];
        string Group(string name, Range rows) =>
            string.Concat(values[rows].Select((value, i) => $"# {name}[{i + 1}]:\n{value}\n"));
        Files["ss3.par"] =
            $"# Number of parameters = 30\n# dummy_parm:\n1\n{Group("MGparm", ..22)}{Group("SRparm", 22..27)}"
            + "# recdev_early:\n0.1 -0.1 0.2 0\n# recdev2:\n0.3 -0.2 0.1 0.4 -0.5 0 0.2 -0.1 0.1 0\n# Fcast_recruitments:\n0.1 0 0 0 0\n"
            + $"{Group("Q_parm", 27..29)}{Group("selparm", 29..)}";
        return this;
    }

    /// <summary>Such as <c>control.ss, line 12</c>.</summary>
    public string PlaceOf(string label)
    {
        (string name, string text) = Files.Single(file => Line(label).IsMatch(file.Value));
        return $"{name}, line {text[..Line(label).Match(text).Index].Count(c => c == '\n') + 1}";
    }

    public string WriteTo(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach ((string name, string text) in Files)
            File.WriteAllText(Path.Combine(folder, name), text);
        return folder;
    }

    /// <summary>The terms of the objective at the control file's values, with every deviation at 0.</summary>
    public ObjectiveParts Evaluate(string name = AssessmentLoader.SoleModel)
    {
        IStockModel model = Import().Model(name).Model;
        return model.CreateObjectiveParts()([.. ((AgeStructuredModel)model).Parameters.Vector.Start]);
    }

    public Assessment Import()
    {
        using ScratchFolder scratch = new();
        return AssessmentLoader.Load(
            new(ImportJob.Run("ss3", WriteTo(scratch["ss3"]), scratch["out"]).Paths[0])
        );
    }

    private static Regex Line(string label) => new($"^.*# {label}$", RegexOptions.Multiline);

    /// <summary>An edit is <c>label: numbers</c>. Three dots end a parameter that does not vary, and | only parts rows for the eye.</summary>
    private void Replace(string edit)
    {
        string[] parts = edit.Split(':', 2);
        string name = Files.Single(file => Line(parts[0]).IsMatch(file.Value)).Key;
        string numbers = parts[1]
            .Replace(" ...", " 0 0 0 0 0 0 0", StringComparison.Ordinal)
            .Replace('|', ' ');
        Files[name] = Line(parts[0]).Replace(Files[name], $"{numbers} # {parts[0]}");
    }
}
