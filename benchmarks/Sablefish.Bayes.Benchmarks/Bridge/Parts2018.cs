using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Bc;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>A <c>bc</c> model with some of its parts replaced by those of the 2018 ADMB model. With all of them, it is that model.</summary>
/// <param name="files">The authors'.</param>
/// <param name="model">It must take selectivity at mean length, and its ages must be those of the files.</param>
/// <param name="traits">The parts to replace.</param>
internal sealed class Parts2018(Files2018 files, BcModel model, Traits traits)
{
    private const string ReportedTrap = "trap samples";
    private const int LastFittedTrawlRelease = 1999;

    // Bounds of ln(alpha - L1) and of ln beta, by fleet. ADMB samples a flat density between them.
    private static readonly ParameterRange[] LogAlphas =
    [
        new(1, 4.5),
        new(1, 4.5),
        new(-10, 4.5),
        new(1.6, 4.5),
        new(1.6, 4.5),
    ];
    private static readonly ParameterRange[] LogBetas =
    [
        new(0, 5),
        new(0, 3),
        new(0, 4.3),
        new(0, 4),
        new(0, 4),
    ];

    /// <summary>False leaves out the Jacobians of bounds, as ADMB does when it seeks the mode.</summary>
    public bool IsForSampling { get; init; }

    private BcSettings Settings => model.Layout.Settings;

    private BcSettings Imported => files.Imported.Layout.Settings;

    private Cohorts Cohorts => model.Parts.Frame.Cohorts;

    private double[] MeanLengths => model.Layout.Biology.MeanLength;

    public ModelParts Choose()
    {
        ModelParts own = model.Parts;
        List<Fleet> fleets = [.. own.Fleets.Select(FleetOf)];
        if (Has(Traits.Reporting))
            fleets.Add(new(ReportedTrap, AsReported(fleets[0].Selectivity)));
        ModelParts parts = own with
        {
            Fleets = fleets,
            Observations = [.. own.Observations.SelectMany(ObservationsOf)],
            Leading = [],
            FurtherPriors = null,
        };
        return Has(Traits.StockPriors) ? WithStockPriors(parts) : parts;
    }

    private bool Has(Traits trait) => traits.HasFlag(trait);

    private Parameter Between(ParameterRange bounds, string name, double start) =>
        new(name, name)
        {
            Range = bounds,
            PriorScale = IsForSampling ? PriorScale.Natural : PriorScale.NaturalWithoutJacobian,
            Start = [bounds.ToUnconstrained(start)],
        };

    private ModelParts WithStockPriors(ModelParts parts)
    {
        Parameter steepness = parts.Recruitment.Steepness! with
        {
            Range = new(0.25, 0.99),
            Prior = Imported.Steepness,
            PriorScale = PriorScale.NaturalWithoutJacobian,
        };
        Schedule[] mortalities =
        [
            .. parts.Biology.Mortality.Parameters.Zip(Imported.Sexes, (own, sex) =>
                new InBlocks(own with { Prior = sex.M, PriorScale = PriorScale.NaturalWithoutJacobian })
            ),
        ];
        return parts with
        {
            Recruitment = parts.Recruitment with { Steepness = steepness },
            Biology = parts.Biology with { Mortality = Derived.BySex(Cohorts, mortalities) },
        };
    }

    private Fleet FleetOf(Fleet fleet, int place)
    {
        Schedule curve = Has(Traits.SelectivityPriors) ? new Curve(this, place) : fleet.Selectivity;
        return fleet with
        {
            Selectivity = Has(Traits.ScaledCurves)
                ? Scaled(curve, youngest: fleet.Name == "std" ? 3 : 1)
                : curve,
            Retention =
                Has(Traits.Retention) && fleet.IsFishery
                    ? new KnownValues(Cohorts.Row(Retained))
                    : fleet.Retention,
        };
    }

    private Derived Scaled(Schedule curve, int youngest)
    {
        Schedule OfSex(int sex)
        {
            double[] isSeen = Cohorts.Row(cell =>
                Cohorts.SexOf(cell) == sex && Cohorts.AgeOf(cell) >= youngest ? 1 : 0
            );
            return new ScaledToPeak(new Derived([curve], x => x[0] * isSeen));
        }

        return Derived.BySex(Cohorts, [OfSex(0), OfSex(1)]);
    }

    /// <summary>Lengths are normal, and cut off 4 sds above the asymptote.</summary>
    private double Retained(int cell)
    {
        SexSettings sex = Settings.Sexes[Cohorts.SexOf(cell)];
        double Below(double length) =>
            Normal.CDF(MeanLengths[cell], sex.LengthCv * MeanLengths[cell], length);
        return 1 - Below(Settings.SizeLimit) / Below(sex.Linf * (1 + 4 * sex.LengthCv));
    }

    private Derived AsReported(Schedule selectivity)
    {
        const double At50 = 65;
        const double UsualAt95 = 55;
        Parameter change = new("log_epsLenRep95", "ln change in the length at 95% reported")
        {
            Prior = new NormalPrior(0, Math.Sqrt(0.5)),
            Term = "reporting",
            Start = [-1],
        };
        return new([selectivity, new InBlocks(change)], x =>
            x[0] * LogisticRise.At(MeanLengths, At50, UsualAt95 * Exp(x[1]) - At50)
        );
    }

    private IEnumerable<Observed> ObservationsOf(Observed own) =>
        own switch
        {
            AbundanceIndex { Years.Count: > 0 } index => [IndexOf(index)],
            ObservedCatch series when Has(Traits.TrawlCatch) => [CatchOf(series)],
            AgeSamples ages => [.. AgesOf(ages, Sex.Male), .. AgesOf(ages, Sex.Female)],
            _ => [own],
        };

    private AbundanceIndex IndexOf(AbundanceIndex own) =>
        new(
            own.Sampling,
            own.Series,
            Has(Traits.IndexLikelihood) ? new IndexLikelihood2018() : own.Likelihood,
            Has(Traits.Catchability) ? CatchabilityOf(own.Fleet) : own.Catchability
        )
        {
            Weight = own.Weight,
        };

    private Catchability2018 CatchabilityOf(string fleet)
    {
        Parameter Steps(int firstYear, double sd) =>
            new($"log_qdev_{fleet}", "step in ln q")
            {
                Indices = [.. Enumerable.Range(firstYear, Math.Min(2009, model.LastYear) - firstYear + 1)],
                Prior = new NormalPrior(0, sd),
                Term = "q",
            };
        Parameter? steps = fleet switch
        {
            "trap" => Steps(1988, sd: 0.06),
            "std" => Steps(1990, sd: 0.15),
            _ => null,
        };
        return new(Between(new(-2, 2), $"lnq_{fleet}", start: -1), steps);
    }

    private static ObservedCatch CatchOf(ObservedCatch own)
    {
        if (own.Source == "catch")
            return new(own.Fleet, own.Series, new KnownSd(0.01, omitsConstant: true));
        int fitted = own.Years.Count(year => own.Fleet != "trawl" || year <= LastFittedTrawlRelease);
        return new(own.Fleet, own.Series, new ReleaseLikelihood2018(fitted), ofReleases: true);
    }

    private IEnumerable<Observed> AgesOf(AgeSamples own, Sex sex)
    {
        CompositionLikelihood likelihood = Has(Traits.AgeLikelihood)
            ? new AgeLikelihood2018(Has(Traits.StaleResiduals))
            : own.Likelihood;
        bool isTrawl = own.Fleet == "trawl";
        bool hasRanges = Has(Traits.AgeRanges) || isTrawl;
        BinnedSample? Bin(AdmbSample filed)
        {
            (int first, int last) = hasRanges ? filed.Fitted!.Value : (filed.FirstAge, Settings.Ages);
            double sum = likelihood is AgeLikelihood2018 ? 1 : filed.Proportions.Sum();
            double[] kept =
            [
                .. filed
                    .Proportions.Take((first - filed.FirstAge)..(last + 1 - filed.FirstAge))
                    .Select(each => each / sum),
            ];
            return likelihood.Bin(new(filed.Year, filed.Fleet, sex, first - 1, kept), classes: last);
        }

        BinnedSample[] samples =
        [
            .. files
                .Tables.Samples.Where(each =>
                    each.Fleet == own.Fleet && each.Sex == sex && each.Year <= model.LastYear
                )
                .Where(each => hasRanges ? each.Fitted is not null : own.Years.Contains(each.Year))
                .Select(Bin)
                .OfType<BinnedSample>(),
        ];
        if (samples.Length == 0 || (isTrawl && !Has(Traits.TrawlAges)))
            yield break;

        Reporting? curve = Has(Traits.Reporting)
            ? null
            : Settings.Fleets.Single(fleet => fleet.Name == own.Fleet).Reporting;
        double Reported(int cell) =>
            curve is null ? 1 : Growth.Ogive(MeanLengths[cell], curve.Length50, curve.Length95);

        // The proportions are of the fish of age 2 and over.
        SamplingDesign sampling = own.Sampling with
        {
            Fleet = own.Fleet == "trap" && Has(Traits.Reporting) ? ReportedTrap : own.Fleet,
            Counted = Cohorts.Row(cell => Cohorts.AgeOf(cell) > 1 ? Reported(cell) : 0),
        };
        double Chance(int cell, int read) => model.Layout.Observed.AgeingError[cell % Settings.Ages, read];
        yield return new SharesByKey("age", sampling, sex, samples, own.Classes, likelihood, Chance)
        {
            Label = $"{own.Fleet} {sex.ToString().ToLowerInvariant()}",
            Weight = isTrawl ? 0.5 : own.Weight,
        };
    }

    /// <summary>The fleet's shape, from ln(alpha - L1) and ln beta. A logistic's alpha is its length at 95%.</summary>
    private sealed class Curve : Schedule
    {
        private readonly Parts2018 parts;
        private readonly FleetSettings fleet;
        private readonly Parameter logAlpha;
        private readonly Parameter logBeta;

        public Curve(Parts2018 parts, int place)
        {
            this.parts = parts;
            fleet = parts.Imported.Fleets[place];
            logAlpha = parts.Between(
                LogAlphas[place],
                $"log_alpha_{fleet.Name}",
                start: fleet.Name == "trawl" ? 0 : 3.4
            );
            logBeta = parts.Between(
                LogBetas[place],
                $"log_beta_{fleet.Name}",
                start: fleet.Name == "trawl" ? 0.4 : 2
            );
        }

        public override IEnumerable<Parameter> Parameters => [logAlpha, logBeta];

        protected override Yearly Record(Recording recording)
        {
            Var alpha = parts.Settings.Sexes[0].L1 + Exp(recording.Value(logAlpha));
            Var beta = Exp(recording.Value(logBeta));
            if (fleet.Kind == FleetKind.Survey)
                return Yearly.Constant(LogisticRise.At(parts.MeanLengths, alpha - beta, beta));

            IReadOnlyList<Prior> priors = fleet.Selectivity.Priors;
            recording.AddPrior("selectivity", priors[0].Penalty(alpha) + priors[1].Penalty(beta));
            return Yearly.Constant(fleet.Selectivity.Shape.Curve(parts.MeanLengths, [alpha, beta]));
        }
    }
}
