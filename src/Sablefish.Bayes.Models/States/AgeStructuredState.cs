namespace Sablefish.Bayes.Models.States;

/// <summary>The whole state of an age-structured model, in tonnes, millions of fish and kilograms.</summary>
internal sealed class AgeStructuredState(RecordedModel objective)
{
    private readonly History history = objective.History;
    private readonly ModelParts parts = objective.History.Parts;
    private readonly RecordedConditions forecast = RecordedConditions.OfForecast(objective);

    private Frame Frame => parts.Frame;

    private Cohorts Cohorts => Frame.Cohorts;

    private double Tonnes => parts.Units.Tonnes;

    private double Millions => parts.Units.Fish / 1e6;

    private double Kilograms => 1000 * parts.Units.Tonnes / parts.Units.Fish;

    public IReadOnlyList<StateTable> Tables() =>
        [Stock(), Years(), Numbers(), Fishing(), Biology(), Selectivity(), Shares()];

    private StateTable Stock()
    {
        Recruitment recruitment = parts.Recruitment;
        StockScale scale = forecast.Rates.Scale;
        StateTable table = new StateTable("stock", objective)
            .Key("removal", [parts.Removal is Baranov ? "baranov" : "pulse"])
            .Key("spawning_time", [parts.Biology.SpawningTime])
            .Key("curve", [recruitment.Shape.Name])
            .Key("recruitment_lag", [recruitment.Lag])
            .Key("added_to_spawners_t", [Tonnes * recruitment.AddedToSpawners])
            .Value("R0_millions", Millions * scale.R0)
            .Value("B0_t", Tonnes * scale.B0)
            .Value("h", recruitment.Steepness is null ? (Var)double.NaN : scale.Steepness);
        void Add(string column, Func<YearClassOutlook, double> value) =>
            table.Value(column, forecast.Arrays, player => [value(forecast.YearClasses(player))]);

        Add("sigma_R", outlook => outlook.Sd);
        Add("rho_R", outlook => outlook.Autocorrelation);
        Add("next_strength", outlook => outlook.Expected(years: 1)[0]);
        Add("mean_strength", outlook => outlook.Mean);
        return table;
    }

    private StateTable Years()
    {
        int[] places = [.. Enumerable.Range(0, Frame.Years + 1)];
        IEnumerable<Var> Biomass(Func<int, Var> weight) =>
            places.Select(t => Tonnes * Dot(history.Numbers.Row(t), weight(t)));
        IEnumerable<Var> Fished(Func<YearRates, FishedYear, Var> value) =>
            history.Years.Select((year, t) => value(history.Rates.In(t), year)).Append(double.NaN);

        return new StateTable("years", objective)
            .Key("year", Frame.YearsThroughNext)
            .Value("spawning_biomass_t", Tonnes * history.SpawningBiomass)
            .Value("total_biomass_t", Biomass(t => history.Rates.In(t).StockWeight))
            .Value("exploitable_biomass_t", Biomass(t => history.Rates.In(t).Exploitable))
            .Value(
                "sublegal_biomass_t",
                Biomass(t => history.Rates.In(t).StockWeight * (1 - MostRetained(t)))
            )
            .Value("recruits_millions", Millions * history.Recruitment)
            .Value("harvest_rate", history.HarvestRate, double.NaN)
            .Value("F", Fished((rates, year) => parts.Basis.F.Of(parts, rates, year)))
            .Value("spr", Fished((rates, year) => SpawningPotential.Ratio(history.Equations, rates, year)));
    }

    private StateTable Numbers()
    {
        int[] years = Frame.YearsThroughNext;
        StateTable table = new StateTable("numbers", objective).Key("year", EachCell(years));
        return ByCell(table, years.Length).Value("numbers_millions", Millions * history.Numbers);
    }

    private StateTable Fishing()
    {
        int[] years = Frame.YearsThroughNext[..^1];
        string[] fisheries = [.. parts.Fisheries.Select(fishery => fishery.Name)];
        return new StateTable("fishing", objective)
            .Key("year", years.SelectMany(year => fisheries.Select(_ => year)))
            .Key("fleet", years.SelectMany(_ => fisheries))
            .Value("F", history.F)
            .Value("landings_t", Tonnes * history.Landings)
            .Value("releases_t", Tonnes * history.Releases)
            .Value(
                "dead_catch_t",
                history.Years.Select((year, t) => Tonnes * DeadCatch.Of(history.Rates.In(t), year))
            );
    }

    private StateTable Biology()
    {
        Biology biology = parts.Biology;
        (int From, YearRates Rates)[] periods = Periods(biology.Mortality, biology.Weight, biology.Fecundity);
        IEnumerable<Var> Either(Schedule? varying, double[]? constant) =>
            periods.Select(period =>
                varying?.In(objective.Recording).In(period.From - Frame.FirstYear)
                ?? constant
                ?? Cohorts.Row(_ => double.NaN)
            );

        StateTable table = new StateTable("biology", objective).Key(
            "from_year",
            EachCell(periods.Select(period => period.From))
        );
        return ByCell(table, periods.Length)
            .Value("M", periods.Select(period => period.Rates.M))
            .Value("weight_kg", periods.Select(period => Kilograms * period.Rates.StockWeight))
            .Value("fecundity_kg", periods.Select(period => Kilograms * period.Rates.Fecundity))
            .Value("maturity", Either(biology.MatureShare, biology.Maturity))
            .Value("length_cm", Either(biology.MeanLength, biology.Lengths?.Mean));
    }

    private StateTable Selectivity()
    {
        string[] fisheries = [.. parts.Fisheries.Select(fishery => fishery.Name)];
        (string Fleet, int From, YearRates Rates)[] periods =
        [
            .. from fleet in parts.Fleets
            from period in Periods([.. fleet.Schedules, parts.Biology.Weight])
            select (fleet.Name, period.From, period.Rates),
        ];
        IEnumerable<Var> OfFleets(Func<YearRates, Var> array, double unit = 1) =>
            periods.Select(period => unit * array(period.Rates).Row(parts.PlaceOf(period.Fleet)));
        IEnumerable<Var> OfFisheries(Func<YearRates, Var> array, double unit = 1) =>
            periods.Select(period =>
                Array.IndexOf(fisheries, period.Fleet) is >= 0 and int g
                    ? unit * array(period.Rates).Row(g)
                    : Cohorts.Row(_ => 0)
            );

        StateTable table = new StateTable("selectivity", objective)
            .Key("fleet", EachCell(periods.Select(period => period.Fleet)))
            .Key("from_year", EachCell(periods.Select(period => period.From)));
        return ByCell(table, periods.Length)
            .Value("selectivity", OfFleets(rates => rates.Selectivity))
            .Value("retained", OfFleets(rates => rates.Kept))
            .Value("deaths", OfFisheries(rates => rates.Deaths))
            .Value("landed_kg", OfFisheries(rates => rates.Landed, Kilograms))
            .Value("killed_kg", OfFisheries(rates => rates.Killed, Kilograms));
    }

    private StateTable Shares() =>
        new StateTable("shares", objective)
            .Key("fleet", parts.Fisheries.Select(fishery => fishery.Name))
            .Key("share", parts.Fisheries.Select(fishery => fishery.Share));

    /// <summary>The share of each age and sex that the least choosy fishery would keep.</summary>
    private Var MostRetained(int t) =>
        parts
            .Fisheries.Select(fishery => fishery.Retention?.In(objective.Recording).In(t) ?? 1)
            .Aggregate(Max);

    /// <summary>The years of the history in which some schedules change, and then the year after it, with the rates of the projection.</summary>
    private (int From, YearRates Rates)[] Periods(params IEnumerable<Schedule> schedules) =>
        [
            .. schedules
                .SelectMany(schedule => schedule.In(objective.Recording).Starts)
                .Where(t => t < Frame.Years)
                .Distinct()
                .Order()
                .Select(t => (Frame.FirstYear + t, history.Rates.In(t))),
            (Frame.LastYear + 1, forecast.Rates),
        ];

    private IEnumerable<T> EachCell<T>(IEnumerable<T> blocks) =>
        blocks.SelectMany(block => Enumerable.Repeat(block, Cohorts.Cells));

    private StateTable ByCell(StateTable table, int blocks)
    {
        string[] sexes = Cohorts.Sexes == 1 ? ["both"] : ["male", "female"];
        int[] cells = [.. Enumerable.Range(0, blocks * Cohorts.Cells).Select(row => row % Cohorts.Cells)];
        return table
            .Key("sex", cells.Select(cell => sexes[Cohorts.SexOf(cell)]))
            .Key("age", cells.Select(Cohorts.AgeOf));
    }
}
