using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Simulation.Refit;

namespace Sablefish.Bayes.Simulation.General;

/// <summary>The data of the <c>age_structured</c> family as its assessors would have them in a simulated year.</summary>
internal static class GeneralContinuation
{
    private static readonly string[] Biology =
    [
        ValuesAtAge.Weights,
        ValuesAtAge.Maturity,
        ValuesAtAge.Fecundity,
        ValuesAtAge.Mortality,
    ];

    /// <summary>In the simulated years, the tables of biology have the means that the forecast gives the stock.</summary>
    public static GeneralData Of(GeneralSettings settings, GeneralData real, ContinuedData later)
    {
        int last = later.LastRealYear;
        Frame frame = new(real.FirstYear, last, settings.Cohorts);
        int[] places = settings.Reference.Basis.Forecast.Biology.PlacesIn(frame, throughNext: true);

        ValuesAtAge Continued(ValuesAtAge table)
        {
            double[] In(int place) =>
                table
                    .Periods.LastOrDefault(period => period.From <= frame.FirstYear + place, table.Periods[0])
                    .Row;

            List<(int From, double[] Row)> periods =
            [
                .. table.Periods.Where((period, i) => i == 0 || period.From <= last),
            ];
            if (Biology.Contains(table.Table) && table.Periods.Count > 1)
                periods.Add(
                    (
                        last + 1,
                        [.. periods[0].Row.Select((_, cell) => places.Average(place => In(place)[cell]))]
                    )
                );
            return table with { Periods = periods };
        }

        return real with
        {
            Observed = later.Yearly,
            Schedules = [.. real.Schedules.Select(Continued)],
            Measured = [.. real.Measured.Where(record => record.Year <= last), .. later.Measured],
        };
    }
}
