using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>The column of a table that has a row for each sex.</summary>
internal static class SexColumn
{
    public static string Name(Sex sex) => sex.ToString().ToLowerInvariant();

    public static Sex MaleOrFemale(InputTable.Row row, string column = "sex") =>
        CompositionTable.SexOf(row, column) is var sex and not Sex.Both
            ? sex
            : throw row.Error("sex must be male or female.");
}
