using System.Text.RegularExpressions;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>A small made-up stock in a scratch folder, whose config and tables a test replaces.</summary>
internal sealed class Stock : IDisposable
{
    public const string Opening = "format = 1\nfamily = \"bc\"\ndata = \"data\"\n";
    public const string Catch =
        "year,fleet,landed_t,released_t\n2000,trap,1200.5,\n2001,trap,1300,25.25\n2002,trap,900,30\n2003,trap,950,\n";
    public const string Indices = "year,fleet,value\n2000,std,17.661\n2001,std,15.5\n2002,std,14\n";
    public const string Ages =
        "year,fleet,sex,age,proportion\n2001,trap,both,3,0.25\n2001,trap,both,4,0.35\n2001,trap,both,5,0.4\n";

    private readonly ScratchFolder scratch = new();

    public Stock(string config = "")
    {
        Directory.CreateDirectory(scratch["data"]);
        File.WriteAllText(Config, Opening + OfSablefish(config));
        With("catch.csv", Catch).With("indices.csv", Indices).With("ages.csv", Ages);
    }

    public string Config => scratch["config.toml"];

    public string this[string name] => scratch[name];

    public static BcSettings Settings(string config)
    {
        using var stock = new Stock(config);
        return BcFamily.Of(stock.Load().Models[0]).Settings;
    }

    public Stock With(string file, string text)
    {
        File.WriteAllText(scratch[$"data/{file}"], text);
        return this;
    }

    public Assessment Load() => AssessmentLoader.Load(new(Config));

    public InputException Refusal() => Assert.Throws<InputException>(Load);

    public void Dispose() => scratch.Dispose();

    /// <summary>Gives it BC Sablefish's values unless it names its stock. The line goes last in [model], so that others keep their numbers.</summary>
    private static string OfSablefish(string config)
    {
        const string Line = "stock = \"bc-sablefish\"\n";
        if (config.Contains("stock ="))
            return config;
        if (
            Regex.Match(
                config,
                @"^\[model\].*?(?=^\[|\z)",
                RegexOptions.Multiline | RegexOptions.Singleline
            ) is
            { Success: true } table
        )
            return config.Insert(table.Index + table.Length, (table.Value.EndsWith('\n') ? "" : "\n") + Line);
        return config.StartsWith("model.", StringComparison.Ordinal)
            ? $"model.{Line}{config}"
            : $"{config}\n[model]\n{Line}";
    }
}
