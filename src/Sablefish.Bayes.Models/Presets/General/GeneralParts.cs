namespace Sablefish.Bayes.Models.General;

/// <summary>Puts the parts that a config has chosen together with its data. Fish are in millions and weigh kilograms.</summary>
internal sealed class GeneralParts(GeneralSettings settings, GeneralData data)
{
    private readonly Frame frame = new(data.FirstYear, settings.LastYear ?? data.LastYear, settings.Cohorts);

    private Cohorts Cohorts => settings.Cohorts;

    public ModelParts Choose()
    {
        GeneralBiology fish = new(settings, data, frame);
        GeneralFleetParts fleetParts = new(settings, fish, data, frame);
        Fleet[] fleets = settings.Reference.Basis.Allocate(fleetParts.Fleets(), frame);
        Biology biology = fish.Biology;
        GeneralDynamics dynamics = new(settings, frame, fleets, data);
        GeneralOutputs outputs = new(settings, frame);
        double[] isCounted = Cohorts.Row(cell => Cohorts.AgeOf(cell) >= settings.Biology.SummaryAge ? 1 : 0);
        Recruitment recruitment = dynamics.Recruitment();
        ModelParts parts = new()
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
        return settings.PriorWeights.Apply(parts);
    }
}
