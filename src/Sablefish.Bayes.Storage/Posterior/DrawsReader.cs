using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Reads draws in any format that we know.</summary>
internal static class DrawsReader
{
    /// <summary>Several files hold further chains of the same variables, as CmdStan writes them.</summary>
    public static StoredDraws Read(IReadOnlyList<string> paths)
    {
        StoredDraws[] files = [.. paths.Select(Read)];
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
            Warnings = [.. files.SelectMany(file => file.Warnings)],
        };
    }

    private static StoredDraws Read(string path)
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
            return ParquetDraws.Read(path);
        return extension == ".PSV" ? AdmbDraws.Read(path) : CsvDraws.Read(path);
    }
}
