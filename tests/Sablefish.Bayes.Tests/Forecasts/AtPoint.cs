using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>What a config gives at one point, with no fit.</summary>
internal sealed class AtPoint
{
    public AtPoint(Assessment assessment, Func<IReadOnlyList<string>, double[]> pointOf)
    {
        Assessment = assessment;
        Model = (AgeStructuredModel)assessment.Models[0].Model;
        Point = pointOf(Model.ParameterNames);
        double[] values = new double[Model.Quantities.Count];
        new Draw(Model.Objective).Derive(Point, values);
        Quantities = Model.Quantities.Select(quantity => quantity.Name).Zip(values).ToDictionary();
    }

    public Assessment Assessment { get; }

    public AgeStructuredModel Model { get; }

    public double[] Point { get; }

    public Dictionary<string, double> Quantities { get; }

    /// <summary>Of the config's usual procedure, at this point or from several.</summary>
    public Advice Advise(double[][]? points = null) =>
        new PosteriorAdvice(
            Assessment.Simulation.Procedure(AdviceJob.UsualProcedure(Assessment)!),
            Assessment.Advice.Forecast,
            Assessment.Simulation.Family.History(Assessment.Models[0])
        ).Give([new(Model, Weight: 1, points ?? [Point])], seed: 1);

    /// <summary>A column of the advice's forecast, by year.</summary>
    public static Dictionary<int, double> Column(Advice advice, string name) =>
        advice.Forecast!.ToJson().ToDictionary(row => (int)row!["year"]!, row => (double)row![name]!);
}
