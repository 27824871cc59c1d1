using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Reviewing;

/// <summary>Why a part of a report could not be made.</summary>
internal static class Reasons
{
    /// <summary>The refusal without the path of its file, since a report reads the same wherever its folder is.</summary>
    public static string Of(Exception refusal) =>
        refusal is InputException input ? input.Cause : refusal.Message;
}
