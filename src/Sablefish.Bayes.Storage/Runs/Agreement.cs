using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>Sets what is stored beside what was recomputed, and throws at the first difference.</summary>
internal static class Agreement
{
    /// <summary>Another processor rounds differently, and the solvers of reference points magnify that.</summary>
    public const double OfRounding = 1e-9,
        OfSolvers = 1e-6;

    public static void Require(
        string file,
        int? line,
        string what,
        double? stored,
        double? recomputed,
        double tolerance
    )
    {
        bool close =
            (stored, recomputed) is (double a, double b)
            && double.IsFinite(a)
            && double.IsFinite(b)
            && Math.Abs(a - b) <= tolerance * Math.Max(Math.Abs(b), 1e-3);
        if (!close && !stored.Equals(recomputed))
            throw Difference(file, line, what, Table.Exact(stored), Table.Exact(recomputed));
    }

    public static void Require(
        string file,
        IReadOnlyList<Estimate> stored,
        IReadOnlyList<Estimate> recomputed
    )
    {
        if (!stored.Select(Identity).SequenceEqual(recomputed.Select(Identity)))
            throw new InputException(file, null, "it lists other quantities than the model has.");
        foreach ((Estimate was, Estimate now) in stored.Zip(recomputed))
        {
            foreach ((double? old, double? fresh) in Numbers(was).Zip(Numbers(now)))
                Require(file, null, $"a summary of {was.Quantity}", old, fresh, OfRounding);
        }

        static (string, string) Identity(Estimate estimate) => (estimate.Quantity, estimate.Unit);
        static double?[] Numbers(Estimate estimate) =>
            [estimate.Value, estimate.Sd, estimate.Mcse, estimate.Q025, estimate.Q975];
    }

    public static void Require(string csvFile, Table recomputed)
    {
        List<string[]> stored = CsvFile.Cells(InputFile.Read(csvFile).Text());
        List<string[]> fresh = CsvFile.Cells(CsvFile.Text(recomputed));
        if (!stored.Select(row => row.Length).SequenceEqual(fresh.Select(row => row.Length)))
            throw new InputException(csvFile, null, "it has other rows or columns than were written.");
        for (int row = 0; row < fresh.Count; row++)
        {
            foreach (
                (string column, string was, string now) in fresh[0]
                    .Zip(stored[row], fresh[row])
                    .Where(cell => cell.Second != cell.Third)
            )
            {
                if (CsvFile.Number(was) is null || CsvFile.Number(now) is null)
                    throw Difference(csvFile, row + 1, column, was, now);
                Require(csvFile, row + 1, column, CsvFile.Number(was), CsvFile.Number(now), OfRounding);
            }
        }
    }

    /// <summary>Format 1 kept no checksum of a record. If the table that was made from it is still there, the two must agree.</summary>
    public static void RequireOfUnsealed(string record, string csvFile, Table ofRecord, string remedy)
    {
        try
        {
            if (File.Exists(csvFile))
                Require(csvFile, ofRecord);
        }
        catch (InputException difference)
        {
            string cause = $"{difference.Cause} This file or {Path.GetFileName(record)} is damaged. {remedy}";
            throw new InputException(csvFile, difference.Line, cause);
        }
    }

    private static InputException Difference(
        string file,
        int? line,
        string what,
        string stored,
        string recomputed
    ) =>
        new(
            file,
            line,
            $"{what} is stored as {Spelling.Quote(stored)}, but comes out as {Spelling.Quote(recomputed)}."
        );
}
