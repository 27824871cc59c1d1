using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage;

/// <summary>Writes the files that a user will go on to edit, and so never writes over one.</summary>
internal static class NewFolder
{
    /// <summary>Returns their paths.</summary>
    public static IReadOnlyList<string> Write(string folder, IReadOnlyList<InputFile> files)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException("DIR", null, "name a folder.");
        if (File.Exists(folder))
            throw new InputException(folder, null, "this is a file, and a folder is needed.");
        foreach (var (name, bytes) in files)
        {
            var path = Path.Combine(folder, name);
            if (Path.Exists(path) && !InputFile.Read(path).Bytes.AsSpan().SequenceEqual(bytes))
                throw new InputException(
                    path,
                    null,
                    "it already exists and differs, so nothing was written. Choose another folder."
                );
        }
        foreach (var (name, bytes) in files)
            AtomicFile.WriteBytes(Path.Combine(folder, name), bytes);
        return [.. files.Select(file => Path.Combine(folder, file.Name))];
    }
}
