using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using System.Text.Json;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>What a result records of where it came from.</summary>
internal static class Provenance
{
    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    /// <summary>Results are equal to the last bit only where this is the same.</summary>
    public static string InstructionSet { get; } =
        $"{RuntimeInformation.ProcessArchitecture} {(Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit";

    public static string Hash(params object?[] parts) =>
        HashOfBytes(JsonSerializer.SerializeToUtf8Bytes(parts));

    public static string HashOfBytes(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string HashOfFile(string path)
    {
        using FileStream file = InputStream.OpenShared(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
