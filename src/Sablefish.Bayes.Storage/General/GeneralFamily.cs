using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.General;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The age-structured model of any stock, whose config chooses its parts.</summary>
internal sealed class GeneralFamily : ModelFamily<GeneralSettings, GeneralData, GeneralModel>
{
    public override string Name => "age_structured";

    public override IReadOnlyList<string> TableNames => GeneralTables.Names;

    public override IEnumerable<Key> KeysOfModel => Key.In(typeof(GeneralKeys));

    public override LoopDefinition Loop { get; } =
        new AgeStructuredLoop(model => new LoopStock(Of(model).Model, Of(model).Data.Observed)).Definition(
            years: 30
        );

    public override StockData<GeneralData> ReadData(DataFolder folder, GeneralSettings settings) =>
        new GeneralTables(folder, settings, [.. AllSettings(folder), settings]).Read();

    protected override GeneralSettings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    ) => GeneralKeys.Read(model, folder, warnings);

    protected override void RefuseImplausible(GeneralSettings settings, GeneralData data) =>
        GeneralPlausibility.Check(settings, data);

    protected override GeneralModel CreateModel(GeneralSettings settings, GeneralData data)
    {
        GeneralPlausibility.CheckYears(settings, data);
        return new(settings, data);
    }

    protected override GeneralData Continue(
        GeneralSettings settings,
        GeneralData real,
        ContinuedData later
    ) => GeneralContinuation.Of(settings, real, later);

    protected override DataListing ListData(GeneralData data, GeneralModel model) =>
        new(data.Observed, model.LastYear)
        {
            Schedules =
            [
                .. AgeTable
                    .Names.Concat(YearTables.Names)
                    .Append(ValuesAtAge.AgeLengthKey)
                    .Select(table => (table, JsonFile.Text(ValuesOf(table, data)))),
                (AgeingSdTable.Name, JsonFile.Text(data.Observed.AgeingSds)),
                .. MeasuredTables.Names.Select(table =>
                    (
                        table,
                        JsonFile.Text(
                            data.Measured.Where(record =>
                                record.Table == table && record.Year <= model.LastYear
                            )
                        )
                    )
                ),
            ],
        };

    protected override ReviewRules Review(GeneralModel model) => new AgeStructuredReview(model);

    private static IEnumerable<double> ValuesOf(string table, GeneralData data) =>
        from series in data.Schedules
        where series.Table == table
        from period in series.Periods
        from value in period.Row.Prepend(period.From)
        select value;
}
