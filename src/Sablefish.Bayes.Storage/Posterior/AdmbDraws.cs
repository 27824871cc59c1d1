using System.Text;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>ADMB's <c>.psv</c>: the number of parameters as a 32-bit integer, then doubles, draw by draw.</summary>
internal static class AdmbDraws
{
    public static DrawTable Read(string path, int? chains)
    {
        using var reader = new BinaryReader(InputStream.Open(path), Encoding.ASCII);
        long bytes = reader.BaseStream.Length - sizeof(int);
        int parameters = bytes > 0 ? reader.ReadInt32() : 0;
        if (parameters < 1 || bytes % ((long)parameters * sizeof(double)) != 0)
            throw new InputException(
                path,
                null,
                "this is not a whole ADMB .psv file: its size does not fit its count of parameters."
            );
        long count = bytes / sizeof(double) / parameters;
        ChainLayout.RefuseTooMany(path, count, parameters);

        double[][] columns = [.. Enumerable.Range(0, parameters).Select(_ => new double[count])];
        for (int draw = 0; draw < count; draw++)
            foreach (double[] column in columns)
                column[draw] = reader.ReadDouble();

        string[]? known = AdmbNames.Find(path, columns);
        string[] names = known ?? [.. Enumerable.Range(1, parameters).Select(i => $"parameter[{i}]")];
        DrawTable table = new(path, [.. names.Zip(columns, (name, values) => new DrawColumn(name, values))])
        {
            Warnings = known is null
                ? [$"{path}: no .std file with estimates lies beside it, so the parameters are numbered."]
                : [],
        };
        return WithAdaptation(table, chains ?? 1);
    }

    /// <summary>
    /// ADMB's NUTS writes a row of <c>adaptation.csv</c> for each row of the <c>.psv</c>, warm-up included. adnuts then
    /// overwrites the <c>.psv</c> with all its chains less their warm-up, and leaves the last chain's <c>adaptation.csv</c>.
    /// </summary>
    private static DrawTable WithAdaptation(DrawTable table, int chains)
    {
        string folder = Path.GetDirectoryName(table.Path)!;
        string path = Path.Combine(folder, "adaptation.csv");
        if (!File.Exists(path))
            return table;
        DrawTable adaptation = SamplerColumns.Respell(CsvDraws.Read(path), null);
        if (adaptation.Find(SamplerColumns.Divergent) is not { } divergent)
            return table;
        int warmup = WarmupRows.ByStepSize(ChainLayout.Arrange(adaptation)) ?? 0;

        // unbounded.csv never has the warm-up, so a .psv of its length has none either.
        string unbounded = Path.Combine(folder, "unbounded.csv");
        bool isMerged =
            warmup > 0 && File.Exists(unbounded) && InputStream.Lines(unbounded).Count() == table.Rows;
        bool isAlone = new FileInfo(path).Directory!.GetFiles("*.psv").Length <= 1;
        if (chains == 1 && adaptation.Rows == table.Rows && isAlone && !isMerged)
        {
            IEnumerable<DrawColumn> statistics = adaptation.Columns.Where(column =>
                column.Name is SamplerColumns.Divergent or SamplerColumns.StepSize
            );
            return table with { Columns = [.. table.Columns, .. statistics] };
        }

        int draws = adaptation.Rows - warmup;
        int divergences = divergent.Skip(warmup).Count(flag => flag > 0);
        string found = $"{path} is of one chain, in which {divergences} of {draws} draws diverged";
        return Verdict.AreTooMany(divergences, draws)
            ? table with
            {
                Problems = [$"{found}, more than 1 in {Verdict.DrawsPerAllowedDivergence}."],
            }
            : table with
            {
                Warnings = [.. table.Warnings, $"{found}."],
            };
    }
}
