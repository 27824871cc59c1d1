using System.Net;
using CsCheck;
using Sablefish.Bayes.Reports.Html;

namespace Sablefish.Bayes.Reports.Tests;

public class MarkupTests
{
    [Fact]
    public void InterpolatedTextStaysText() =>
        Gen.String[Gen.Char["<>&\"'/ab= "], 0, 20]
            .Sample(text =>
            {
                var html = Markup.Of($"{text}").Html;

                Assert.DoesNotMatch("[<>\"']", html);
                Assert.Equal(text, WebUtility.HtmlDecode(html));
            });

    [Fact]
    public void MarkupIsEscapedOnlyOnce() =>
        Assert.Equal("<ul><li>a&lt;b</li>\n<li>c</li></ul>", Blocks.List(["a<b", "c"]).Html);
}
