using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Hosting;

/// <summary>
/// The browsers that are signed in. The file outlasts a restart. It holds only hashes that are keyed by the token, so reading it
/// signs nobody in, and a new token ends every session.
/// </summary>
internal sealed class Sessions(string file, string token, Action<string> log)
{
    public static readonly TimeSpan Life = TimeSpan.FromDays(30);
    private const int Format = 1,
        Most = 1000;

    private readonly Lock gate = new();
    private volatile ImmutableDictionary<string, DateTimeOffset> ends = Read(file);

    /// <summary>Returns the new session's secret.</summary>
    public string Begin()
    {
        string secret = RandomNumberGenerator.GetHexString(64);
        Change(all => all.Add(Hash(secret), DateTimeOffset.UtcNow + Life));
        return secret;
    }

    public bool IsOpen(string? secret) =>
        secret is not null
        && ends.TryGetValue(Hash(secret), out DateTimeOffset end)
        && end > DateTimeOffset.UtcNow;

    public void End(string? secret)
    {
        if (IsOpen(secret))
            Change(all => all.Remove(Hash(secret!)));
    }

    // If the file is damaged, people sign in again.
    private static ImmutableDictionary<string, DateTimeOffset> Read(string file) =>
        (File.Exists(file) ? JsonFile.TryLoad<Stored>(file, Format)?.Ends.ToImmutableDictionary() : null)
        ?? [];

    private void Change(
        Func<ImmutableDictionary<string, DateTimeOffset>, ImmutableDictionary<string, DateTimeOffset>> change
    )
    {
        lock (gate)
        {
            ends = change(ends)
                .Where(session => session.Value > DateTimeOffset.UtcNow)
                .OrderByDescending(session => session.Value)
                .Take(Most)
                .ToImmutableDictionary();
            try
            {
                JsonFile.Save(new Stored(Format, ends), file);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // With a full disk, people must still be able to sign in and delete runs.
                log($"warning: the sessions could not be saved. {error.Message}");
            }
        }
    }

    private string Hash(string secret) =>
        Convert.ToHexStringLower(
            HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(secret))
        );

    private sealed record Stored(int Format, IReadOnlyDictionary<string, DateTimeOffset> Ends);
}
