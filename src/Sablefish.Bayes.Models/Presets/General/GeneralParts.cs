namespace Sablefish.Bayes.Models.General;

/// <summary>Puts the parts that a config has chosen together with its data. Fish are in millions and weigh kilograms.</summary>
internal sealed class GeneralParts(GeneralSettings settings, GeneralData data)
{
    private readonly Frame frame = new(data.FirstYear, settings.LastYear ?? data.LastYear, settings.Cohorts);

    private Cohorts Cohorts => settings.Cohorts;

    public ModelParts Choose()
    {
        GeneralFleetParts fleetParts = new(settings.Fleets, data, frame);
        Fleet[] fleets = settings.Reference.Basis.Allocate(fleetParts.Fleets(), frame);
        Biology biology = ChooseBiology();
        GeneralDynamics dynamics = new(settings, frame, fleets, data);
        GeneralOutputs outputs = new(settings, frame);
        double[] isCounted = Cohorts.Row(cell => Cohorts.AgeOf(cell) >= settings.Biology.SummaryAge ? 1 : 0);
        Recruitment recruitment = dynamics.Recruitment();
        return new()
        {
            Frame = frame,
            Units = Units.Kilotonnes,
            Biology = biology,
            Recruitment = recruitment,
            InitialState = dynamics.InitialState(recruitment),
            Fleets = fleets,
            Removal = dynamics.Removal,
            JacobianWeight = dynamics.JacobianWeight,
            Fishing = dynamics.Fishing(),
            Exploitable = new Derived([biology.Weight], weight => weight[0] * isCounted),
            Observations = fleetParts.Observations(),
            Choices = settings.Choices,
            Basis = settings.Reference.Basis,
            Outputs = outputs.Choose(),
            Status = outputs.Status,
        };
    }

    private Biology ChooseBiology()
    {
        BiologySettings biology = settings.Biology;
        Schedule mortality =
            biology.Mortality.Count > 0 ? BySex(In(biology.Mortality)) : data.Find(ValuesAtAge.Mortality)!;
        Schedule weight =
            biology.Growth.Count > 0
                ? BySex([.. biology.Growth.Select(sex => WeightFromGrowth.Of(Cohorts, In(sex)))])
                : data.Find(ValuesAtAge.Weights)!;
        Schedule ofSpawner =
            biology.Maturity.Count > 0
                ? Product(weight, MaturityCurve(In(biology.Maturity)))
                : data.Find(ValuesAtAge.Fecundity) ?? Product(weight, data.Find(ValuesAtAge.Maturity)!);

        // Males do not count as spawners, and recruits cannot be their own parents.
        bool Spawns(int cell) =>
            Cohorts.SexOf(cell) == Cohorts.Sexes - 1
            && (settings.Recruitment.Lag > 0 || Cohorts.AgeOf(cell) > Cohorts.FirstAge);
        Schedule fecundity = Product(ofSpawner, new KnownValues(Cohorts.Row(cell => Spawns(cell) ? 1 : 0)));
        return new(mortality, weight, fecundity) { SpawningTime = biology.SpawningTime };
    }

    private static Derived Product(Schedule a, Schedule b) => new([a, b], x => x[0] * x[1]);

    private Derived MaturityCurve(Schedule[] ages) =>
        new(ages, x => LogisticRise.At(Cohorts.Row(cell => Cohorts.AgeOf(cell)), at50: x[0], step: x[1]));

    private Schedule[] In(IEnumerable<VaryingParameter> parameters) =>
        [.. parameters.Select(each => each.In(frame))];

    private Derived BySex(Schedule[] own) =>
        Derived.BySex(Cohorts, own.Length == Cohorts.Sexes ? own : [own[0], own[0]]);
}
