using System.Text;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>ADMB's <c>.psv</c>: the number of parameters as a 32-bit integer, then one chain of doubles, draw by draw.</summary>
internal static class AdmbDraws
{
    public static StoredDraws Read(string path)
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

        string[]? known = Names(Path.ChangeExtension(path, ".std"), parameters);
        string[] names = known ?? [.. Enumerable.Range(1, parameters).Select(i => $"parameter[{i}]")];
        return new StoredDraws(new Draws(1, names.Zip(columns, KeyValuePair.Create)))
        {
            Parameters = names,
            Warnings = known is null
                ? [$"{path}: no matching .std file lies beside it, so the parameters are numbered."]
                : [],
        };
    }

    /// <summary>The <c>.std</c> file lists the parameters first, repeating a vector's name for each element.</summary>
    private static string[]? Names(string path, int count)
    {
        if (!File.Exists(path))
            return null;
        string[] listed =
        [
            .. InputStream
                .Lines(path)
                .Skip(1)
                .Take(count)
                .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                .Where(row => row.Length >= 4)
                .Select(row => row[1]),
        ];
        Dictionary<string, int> sizes = listed.CountBy(name => name).ToDictionary(),
            seen = [];
        string Numbered(string name)
        {
            seen[name] = seen.GetValueOrDefault(name) + 1;
            return sizes[name] == 1 ? name : $"{name}[{seen[name]}]";
        }

        string[] names = [.. listed.Select(Numbered)];
        return names.Distinct().Count() == count ? names : null;
    }
}
