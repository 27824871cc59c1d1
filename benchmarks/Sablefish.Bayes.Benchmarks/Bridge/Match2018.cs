using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;

namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>A term of the objective, as the authors report it and as our parts give it.</summary>
internal sealed record MatchedTerm(string Component, double Theirs, double Ours)
{
    public double Gap => Math.Abs(Ours - Theirs);
}

/// <summary>The 2018 model of our parts, at the authors' estimates.</summary>
internal sealed class Match2018
{
    private static readonly string[] Fisheries = ["trap", "hook", "trawl"];
    private static readonly string[] Indices = ["trap", "std", "strs"];
    private static readonly string[] Aged = ["trap", "trawl", "std", "strs"];

    private readonly Files2018 files;
    private readonly AgeStructuredModel model;

    public Match2018(Files2018 files)
    {
        this.files = files;
        BcModel levels = new(Files2018.AuthorsReading, files.Data, BcCoordinates.Levels);
        model = new(new Parts2018(files, levels, Traits.All).Choose());

        double[] point = Estimates();
        ObjectiveParts ours = model.CreateObjectiveParts()(point);
        Objective = new("objective", files["objFun"][0], ours.Objective);
        Terms = [.. Match(ours)];

        Autodiff.Var biomass = model.Objective.History.SpawningBiomass;
        double[] byYear = new Replay(model.Objective, [biomass]).At(point).Read(biomass);
        BiomassGap = files["SSBt"].Zip(byYear, (theirs, found) => Math.Abs(found / theirs - 1)).Max();
    }

    public MatchedTerm Objective { get; }

    public IReadOnlyList<MatchedTerm> Terms { get; }

    /// <summary>The largest relative gap in any year's spawning biomass.</summary>
    public double BiomassGap { get; }

    private double[] Estimates()
    {
        Dictionary<string, double[]> natural = new()
        {
            ["B0"] = [Math.Exp(files["log_SSB0"][0])],
            ["h"] = [model.Parts.Recruitment.Steepness!.Range.ToNatural(files["logit_h"][0])],
            ["M_m"] = [Math.Exp(files["log_M"][0])],
            ["M_f"] = [Math.Exp(files["log_M"][1])],
            ["rec_dev"] = files["recDevs"],
            ["log_epsLenRep95"] = files["log_epsLenRep95_g[1]"],
        };
        foreach ((int g, FleetSettings fleet) in FleetSettings.Sablefish.Index())
        {
            natural[$"log_alpha_{fleet.Name}"] = files[$"log_alpha_g[{g + 1}]"];
            natural[$"log_beta_{fleet.Name}"] = files[$"log_beta_g[{g + 1}]"];
        }
        foreach ((int g, string fleet) in Fisheries.Index())
        {
            double logF = files["log_Fg1"][g];
            natural[$"F_{fleet}"] =
            [
                .. files[$"log_Fdevs_{g + 1}t"].Prepend(0).Select(step => Math.Exp(logF += step)),
            ];
        }
        foreach ((int i, string fleet) in Indices.Index())
        {
            natural[$"lnq_{fleet}"] = [files["lnq"][i]];
            natural[$"log_qdev_{fleet}"] = files[$"log_qdev_gt[{i + 1}]"];
        }

        return
        [
            .. model
                .Parameters.All.Where(ParameterSet.IsInVector)
                .SelectMany(parameter => natural[parameter.Name].Select(parameter.Range.ToUnconstrained)),
        ];
    }

    private IEnumerable<MatchedTerm> Match(ObjectiveParts ours)
    {
        double Ours(string component, string? label = null) =>
            ours
                .Likelihood.Concat(ours.Prior)
                .Where(term => term.Component == component && (label is null || term.Fleet == label))
                .Sum(term => term.Value);
        IEnumerable<MatchedTerm> Each(string component, string theirName, IEnumerable<string> labels) =>
            labels.Select(
                (label, i) => new MatchedTerm(component, files[theirName][i], Ours(component, label))
            );

        return
        [
            .. Each("index", "indexLikelihood", Indices),
            .. Each("age", "ageLikelihood_m", Aged.Select(fleet => $"{fleet} male")),
            .. Each("age", "ageLikelihood_f", Aged.Select(fleet => $"{fleet} female")),
            .. Each("release", "releaseLikelihood", Fisheries),
            new("catch", files["catLike"][0], Ours("catch")),
            new("priors", files["fLike"][0], Ours("F")),
            new("priors", files["qdevPrior"].Sum(), Ours("q")),
            new("priors", files["recPrior"][0], Ours("recruitment")),
            new("priors", files["selPrior"][0], Ours("selectivity")),
            new("priors", files["mPrior"][0], Ours("M")),
            new("priors", files["hPrior"][0], Ours("h")),
            new("priors", 100 * files["ssbPrior"][0], Ours("B0")),
        ];
    }
}
