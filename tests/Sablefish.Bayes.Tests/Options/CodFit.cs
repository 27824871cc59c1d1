using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

/// <summary>The mode of a model of simulated cod.</summary>
internal sealed class CodFit(IStockModel model)
{
    public Mode Mode { get; } = ModeFinder.Find(model.Target(""), 1, default);

    /// <summary>The cod of docs/explanation/bc.md and then its variants, each given as keys of <c>[model]</c>.</summary>
    public static BcModel[] Models(CodStock stock, params string[] variants)
    {
        using var scratch = new ScratchFolder();
        stock.WriteData(scratch["data"]);

        // A column that only a variant reads is refused, unless the config has that variant.
        var cases = variants.Select((keys, i) => $"\n[cases.variant{i}.model]\n{keys}\n");
        File.WriteAllText(scratch["config.toml"], SimulatedCod.Settings + string.Concat(cases));
        var assessment = AssessmentLoader.Load(new(scratch["config.toml"]));
        return
        [
            .. variants
                .Select(keys => assessment.Derive(assessment.Models[0], "variant", keys))
                .Prepend(assessment.Models[0])
                .Select(each => (BcModel)each.Model),
        ];
    }

    public (double Value, double Error) Estimate(string parameter)
    {
        var place = model.ParameterNames.ToList().IndexOf(parameter);
        Assert.True(Mode.Converged, string.Join(' ', Mode.Notes));
        return (Mode.Position[place], Mode.StandardErrors[place]);
    }

    /// <summary>Asserts that a true value lies within three standard errors of the mode, and that the error is small.</summary>
    public void Recovers(string logParameter, double truth, double largestError)
    {
        var (value, error) = Estimate(logParameter);
        Assert.InRange(error, 0, largestError);
        Assert.Equal(Math.Log(truth), value, tolerance: 3 * error);
    }
}
