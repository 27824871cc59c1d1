namespace Sablefish.Bayes.Storage.Output;

/// <summary>Tells apart what the operating system reports. An exception's HResult is the errno on Linux and macOS.</summary>
internal static class FileErrors
{
    private const int SharingViolation = unchecked((int)0x80070020),
        LockViolation = unchecked((int)0x80070021);
    private const int DiskFull = unchecked((int)0x80070070),
        HandleDiskFull = unchecked((int)0x80070027);
    private const int NoSpace = 28;

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35,
        OverQuota = OperatingSystem.IsLinux() ? 122 : 69;

    public static bool IsDiskFull(IOException error) =>
        error.HResult is DiskFull or HandleDiskFull or NoSpace || error.HResult == OverQuota;

    public static bool IsLocked(IOException error) =>
        error.HResult is SharingViolation or LockViolation || error.HResult == WouldBlock;

    /// <summary>Windows also denies access to a file that is open, or that is being deleted.</summary>
    public static bool MayBeInUse(Exception error) =>
        error is IOException io
            ? IsLocked(io)
            : error is UnauthorizedAccessException && OperatingSystem.IsWindows();
}
