namespace Sablefish.Bayes.Models;

/// <summary>One year of a model, recorded with its rates as inputs. All the threads' <see cref="YearStep"/>s can share it.</summary>
internal sealed class YearTapes
{
    /// <param name="objective">Of the model.</param>
    /// <param name="samplings">Those whose numbers at age are wanted each year.</param>
    public YearTapes(RecordedModel objective, IEnumerable<SamplingDesign>? samplings = null)
    {
        Parts = objective.History.Parts;
        YearEquations year = new(Parts);
        YearRates rates = objective.LastRates.AsInputs();
        RateInputs = [.. rates.Named];
        Tape Record(Var[] inputs, Var[] outputs) =>
            Tape.ForValues([.. RateInputs.Select(input => input.Array), .. inputs], outputs);

        LastSurvivors = Var.Input(1, year.Cohorts.Cells);
        Var spawners =
            Parts.Recruitment.Lag == 0 ? year.SpawnersBeforeRecruits(rates, LastSurvivors) : Parents;
        Recruited = year.Age(LastSurvivors, year.Curve(rates).Recruits(spawners) * Strength + GivenRecruits);
        Landable = rates.Landable(Recruited);
        Exploitable = Dot(Recruited, rates.Exploitable);
        Recruiting = Record(
            [LastSurvivors, Parents, Strength, GivenRecruits],
            [Recruited, Landable, Exploitable]
        );

        Fished = year.Fish(rates, Var.Input(1, year.Cohorts.Cells), Var.Input(1, Parts.Fisheries.Count));
        Trial = Record([Fished.Numbers, Fished.F], [Fished.Landings]);

        FleetView ViewOf(string name)
        {
            int fleet = Parts.PlaceOf(name);
            return new(Fished.Numbers, Fished.Removed.Z, Fished.Removed.Exposed)
            {
                Selectivity = rates.Selectivity.Row(fleet),
                Kept = rates.Kept.Row(fleet),
                Weight = rates.Weight.Row(fleet),
            };
        }

        Vulnerable = Parts.Indices.ToDictionary(
            index => index.Fleet,
            index => index.InYear(Fished, rates, ViewOf(index.Fleet))
        );
        Seen = (samplings ?? []).Distinct().ToDictionary(each => each, each => each.Seen(ViewOf(each.Fleet)));
        Fishing = Record(
            [Fished.Numbers, Fished.F],
            [
                Fished.Landings,
                Fished.Releases,
                Fished.Removed.Survivors,
                Fished.SpawningBiomass,
                .. Vulnerable.Values,
                .. Seen.Values,
            ]
        );
    }

    public ModelParts Parts { get; }

    /// <summary>Inputs of all three tapes.</summary>
    public IReadOnlyList<(string Name, Var Array)> RateInputs { get; }

    /// <summary>From the four arrays that follow to the three after them.</summary>
    public Tape Recruiting { get; }

    public Var LastSurvivors { get; }

    /// <summary>The spawning biomass that gave this year's recruits.</summary>
    public Var Parents { get; } = Var.Input(1, 1);

    /// <summary>Multiplies the curve's recruits.</summary>
    public Var Strength { get; } = Var.Input(1, 1);

    /// <summary>Added to them.</summary>
    public Var GivenRecruits { get; } = Var.Input(1, 1);

    public Var Recruited { get; }

    public Var Landable { get; }

    public Var Exploitable { get; }

    /// <summary>Its numbers and F are the inputs of the two tapes that follow.</summary>
    public FishedYear Fished { get; }

    /// <summary>Gives the landings alone.</summary>
    public Tape Trial { get; }

    /// <summary>Gives the whole year, and what is seen of it.</summary>
    public Tape Fishing { get; }

    /// <summary>The V of each fleet's index.</summary>
    public IReadOnlyDictionary<string, Var> Vulnerable { get; }

    public IReadOnlyDictionary<SamplingDesign, Var> Seen { get; }
}
