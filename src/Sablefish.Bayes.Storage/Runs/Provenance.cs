using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using System.Text.Json;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>What a result records of where it came from.</summary>
internal static class Provenance
{
    /// <summary>Such as 0.2.0, or 0.2.1-alpha.0.7 for the seventh commit after it.</summary>
    public static string Version { get; } =
        typeof(Provenance)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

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
