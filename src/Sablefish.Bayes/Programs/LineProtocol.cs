using System.Text.Json;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Monitoring;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Programs;

/// <summary>The questions put to a procedure's program, and its answers: one JSON object on each line.</summary>
internal static class LineProtocol
{
    /// <summary>A question holds all that the procedure knows, so any copy of the program can answer it.</summary>
    public static string Question(ProgramSettings program, ProcedureData data, JsonNode? state)
    {
        JsonObject ByRegion(Func<int, JsonNode?> value) =>
            new(data.Regions.Select((name, region) => KeyValuePair.Create(name, value(region))));
        JsonObject question = new()
        {
            ["protocol"] = program.Protocol,
            ["procedure"] = program.Name,
            ["year"] = data.LastYear + 1,
            ["first_year"] = data.FirstYear,
            ["landings_t"] = ByRegion(region => Series(data.Landings(region))),
            ["indices"] = new JsonObject(
                data.IndexNames.Select(name => KeyValuePair.Create(name, (JsonNode?)Series(data.Index(name))))
            ),
            ["previous_limits_t"] = ByRegion(region => Table.Node(data.PreviousLimits[region])),
        };
        if (program.Protocol > 1)
            AddFleets(question, FleetData.Of(data));
        question["state"] = state;
        return question.ToJsonString();
    }

    /// <summary>Fills in the limits, and returns the state that the program wants back next year.</summary>
    public static JsonNode? ReadAnswer(string line, ProcedureData data, Span<double> limits)
    {
        ProgramFaultException Nonsense(string why) => new($"answered {Spelling.Quote(line)}, but {why}");
        JsonObject answer = Parse(line)
            ?? throw Nonsense("an answer is one line of JSON. Print anything else to standard error");
        if (answer["error"] is { } error)
            throw new ProgramFaultException(
                $"reported an error: {ProgramFaultException.Legible(error.ToString())}"
            );

        // It shows that this is the answer to this question, and not a second answer to the last.
        if (Number(answer["year"]) != data.LastYear + 1)
            throw Nonsense("it must repeat the question's \"year\"");
        if (answer["limits_t"] is not JsonObject given || given.Count != limits.Length)
            throw Nonsense(
                $"\"limits_t\" must be an object with one number for each region ({string.Join(", ", data.Regions)})"
            );
        for (int region = 0; region < limits.Length; region++)
        {
            limits[region] = Number(given[data.Regions[region]]);
            if (!double.IsFinite(limits[region]) || limits[region] < 0)
                throw Nonsense(
                    $"region {Spelling.Quote(data.Regions[region])} needs a finite limit of 0 tonnes or more"
                );
        }
        return answer["state"]?.DeepClone();
    }

    private static void AddFleets(JsonObject question, FleetData fleets)
    {
        static JsonArray Samples(IEnumerable<LabelledSample> samples) =>
            [
                .. samples.Select(each => new JsonObject
                {
                    ["year"] = each.Sample.Year,
                    ["fleet"] = each.Sample.Fleet,
                    ["sex"] = each.Sample.Sex.ToString().ToLowerInvariant(),
                    ["sample_size"] = each.Sample.SampleSize ?? each.Sample.Fish,
                    ["classes"] = Series(each.Classes),
                    ["proportions"] = Series([.. each.Sample.Proportions]),
                }),
            ];

        question["catches"] = new JsonArray([
            .. fleets.Catches.Select(row => new JsonObject
            {
                ["year"] = row.Year,
                ["fleet"] = row.Fleet,
                ["landed_t"] = row.LandedTonnes,
                ["released_t"] = row.ReleasedTonnes,
            }),
        ]);
        question["ages"] = Samples(fleets.Ages);
        question["lengths"] = Samples(fleets.Lengths);
    }

    private static JsonObject? Parse(string line)
    {
        try
        {
            return JsonNode.Parse(
                    line.TrimStart('\uFEFF'),
                    documentOptions: new() { AllowDuplicateProperties = false }
                ) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static double Number(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) ? number : double.NaN;

    private static JsonArray Series(ReadOnlySpan<double> values) =>
        [.. values.ToArray().Select(value => Table.Node(value))];
}
