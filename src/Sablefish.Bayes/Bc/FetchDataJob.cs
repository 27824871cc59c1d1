using System.Security.Cryptography;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Bc;

namespace Sablefish.Bayes.Bc;

/// <summary>Downloads the BC authors' files, and writes the ready config with the nearest public data to their assessment's.</summary>
internal static class FetchDataJob
{
    // The largest file has 85 kB.
    private const int MostBytes = 4_000_000;

    /// <summary>Returns the paths written, the config's first. Nothing is written unless every file is the expected one.</summary>
    /// <param name="mirror">A web folder with the same files. Null is the authors' repository.</param>
    /// <param name="folder">Where to write.</param>
    /// <param name="cancellation">Stops the downloads.</param>
    public static async Task<IReadOnlyList<string>> RunAsync(
        Uri? mirror,
        string folder,
        CancellationToken cancellation
    )
    {
        Uri source = mirror is null ? NearestData.Source : new(mirror.AbsoluteUri.TrimEnd('/') + "/");
        using HttpClient client = new()
        {
            MaxResponseContentBufferSize = MostBytes,
            Timeout = TimeSpan.FromMinutes(1),
        };
        Dictionary<string, InputFile> files = [];
        foreach ((string name, string hash) in NearestData.Hashes)
        {
            Uri address = new(source, name);
            byte[] bytes = await DownloadAsync(client, address, cancellation);
            if (Convert.ToHexStringLower(SHA256.HashData(bytes)) != hash)
                throw new InputException(
                    address.ToString(),
                    null,
                    $"this is not the authors' file, whose SHA-256 is {hash}. Nothing was written."
                );
            files[name] = new(name, bytes);
        }

        return NewFolder.Write(folder, NearestData.Assemble(files));
    }

    private static async Task<byte[]> DownloadAsync(
        HttpClient client,
        Uri address,
        CancellationToken cancellation
    )
    {
        try
        {
            return await client.GetByteArrayAsync(address, cancellation);
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            throw new IOException(
                $"{address} could not be downloaded, so nothing was written. {error.Message}"
            );
        }
    }
}
