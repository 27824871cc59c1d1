using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Tests.Manual;

public class LinkTests
{
    [Fact]
    public void EveryRelativeLinkLeadsToAFileAndAHeadingThatExist()
    {
        Dictionary<string, HashSet<string>> anchors = ManualPage
            .Under(".")
            .ToDictionary(page => page, page => new ManualPage(page).Anchors.ToHashSet());
        (string Page, string Link)[] links =
        [
            .. from page in anchors.Keys
            from link in new ManualPage(page).Links
            where !Regex.IsMatch(link, "^[a-z]+:")
            select (page, link),
        ];

        string[] broken =
        [
            .. links
                .Where(each => !Leads(each.Page, each.Link, anchors))
                .Select(each => $"{each.Page}: {each.Link}"),
        ];

        Assert.Contains(("README.md", "LICENSE"), links);
        Assert.True(broken.Length == 0, $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    [Theory]
    [InlineData("../README.md", true)]
    [InlineData("../configs", true)]
    [InlineData("#here", true)]
    [InlineData("../README.md#top", true)]
    [InlineData("../README.md#here", false)]
    [InlineData("#top", false)]
    [InlineData("../LICENSE#top", false)]
    [InlineData("absent.md", false)]
    [InlineData("../..", false)]
    public void ALinkIsFollowedFromItsOwnPage(string link, bool leads)
    {
        Dictionary<string, HashSet<string>> anchors = new()
        {
            ["README.md"] = ["top"],
            ["docs/README.md"] = ["here"],
        };

        Assert.Equal(leads, Leads("docs/README.md", link, anchors));
    }

    private static bool Leads(string page, string link, Dictionary<string, HashSet<string>> anchors)
    {
        string[] parts = link.Split('#', 2);
        string file = Places.Repository(
            parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0])
        );
        string target = ManualPage.FromRoot(file);
        if (target.StartsWith("..", StringComparison.Ordinal) || !Path.Exists(file))
            return false;
        return parts.Length == 1 || anchors.GetValueOrDefault(target)?.Contains(parts[1]) == true;
    }
}
