using System.Globalization;

namespace Sablefish.Bayes.Storage;

/// <summary>Guards every stored format against files from a later version of the program.</summary>
internal static class NewerFormat
{
    public static void Refuse(string path, string format, int newest)
    {
        if (!int.TryParse(format, CultureInfo.InvariantCulture, out int version) || version < 1)
            throw new InputException(
                path,
                null,
                "the file is damaged: its format version is not a positive whole number."
            );
        if (version > newest)
        {
            throw new InputException(
                path,
                null,
                $"the file has format {version}, and this version reads up to {newest}. Update Sablefish.Bayes."
            );
        }
    }
}
