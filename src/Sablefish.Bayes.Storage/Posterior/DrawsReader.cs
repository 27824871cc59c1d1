using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Reads draws in any format that we know.</summary>
internal static class DrawsReader
{
    /// <summary>Several files hold further chains of the same variables, as CmdStan writes them.</summary>
    public static StoredDraws Read(IReadOnlyList<string> paths, DrawsOptions? options = null)
    {
        StoredDraws[] files = [.. paths.Select(path => Read(UnicodeNames.OnDisk(path), options ?? new()))];
        if (files is [StoredDraws only])
            return only;

        Draws first = files[0].Draws;
        foreach ((string path, StoredDraws file) in paths.Zip(files))
        {
            if (!file.Draws.Names.ToHashSet().SetEquals(first.Names))
                throw new InputException(
                    path,
                    null,
                    $"its columns differ from those of {paths[0]}, so they are not chains of one fit."
                );
            ChainLayout.RefuseUnequal(path, [first.Iterations, file.Draws.Iterations]);
        }
        if (paths.CountBy(Path.GetFullPath).FirstOrDefault(path => path.Value > 1).Key is { } repeated)
            throw new InputException(
                repeated,
                null,
                "the file is named twice, which would count its draws twice."
            );

        double[] Joined(string name) => [.. files.SelectMany(file => file.Draws.Column(name))];
        return files[0] with
        {
            Draws = new Draws(
                files.Sum(file => file.Draws.Chains),
                first.Names.Select(name => KeyValuePair.Create(name, Joined(name)))
            ),
            IsForeign = files.Any(file => file.IsForeign),
            MayHoldWarmup = files.Any(file => file.MayHoldWarmup),
            Labels = [.. files.SelectMany(file => file.Labels).Distinct()],
            Warnings = [.. files.SelectMany(file => file.Warnings).Distinct()],
            Problems = [.. files.SelectMany(file => file.Problems).Distinct()],
        };
    }

    private static StoredDraws Read(string path, DrawsOptions options)
    {
        Runs.FitFolder.RefuseIfDamaged(path);
        DrawTable table = ReadTable(path, options);
        bool isForeign = table.Parameters.Count == 0;
        if (isForeign || options.DivergenceColumn is not null)
            table = SamplerColumns.Respell(table, options.DivergenceColumn);
        Draws draws = ChainLayout.Arrange(table with { Chains = options.Chains ?? table.Chains });
        if (!draws.Names.Any(SamplerColumns.IsVariable))
            throw table.Error("the file holds no draws of a variable, only the sampler's own columns.");

        int? declared = isForeign ? table.Warmup ?? WarmupRows.Marked(draws) : 0;
        if (options.Warmup < declared)
            throw table.Error(
                $"the file says that the first {declared} rows of each chain are warm-up, and --warmup says {options.Warmup}. It counts from the first row."
            );
        int? warmup = options.Warmup ?? declared ?? WarmupRows.ByStepSize(draws);
        if (warmup >= draws.Iterations)
            throw table.Error(
                $"a warm-up of {warmup} leaves no draws: each chain has {draws.Iterations} rows."
            );
        bool isInferred = warmup > 0 && (options.Warmup ?? declared) is null;
        string[] inferred = isInferred
            ?
            [
                $"{path}: the first {warmup} rows of each chain are dropped as warm-up, since the step size was still changing.",
            ]
            : [];
        return new StoredDraws(WarmupRows.Drop(draws, warmup ?? 0))
        {
            Parameters = table.Parameters,
            IsForeign = isForeign,
            MaxTreeDepth = table.MaxTreeDepth,
            MayHoldWarmup = warmup is null,
            Labels = table.Labels,
            Warnings = [.. table.Warnings, .. inferred],
            Problems = table.Problems,
        };
    }

    private static DrawTable ReadTable(string path, DrawsOptions options)
    {
        Span<byte> start = stackalloc byte[4];
        using (FileStream file = InputStream.Open(path))
        {
            if (!file.CanSeek)
                throw new InputException(
                    path,
                    null,
                    "draws cannot be read from a pipe. Save them to a file first."
                );
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (start.SequenceEqual("PAR1"u8) || extension == ".PARQUET")
            return ParquetColumns.Read(path);
        return extension == ".PSV" ? AdmbDraws.Read(path, options.Chains) : CsvDraws.Read(path);
    }
}
