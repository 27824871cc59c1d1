using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>HTML that is safe to place in a page. In <see cref="Of"/>, whatever is interpolated is escaped unless it is markup itself.</summary>
internal readonly record struct Markup(string Html)
{
    public static Markup Empty => new("");

    /// <summary>The figures and tables in it, which are saved with the page that it ends up in.</summary>
    public IReadOnlyList<Exhibit> Exhibits
    {
        get => field ?? [];
        init;
    }

    public static Markup Of(Builder template) => template.Build();

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder html = new(literalLength + 16 * formattedCount);
        private readonly List<Exhibit> exhibits = [];

        public void AppendLiteral(string markup) => html.Append(markup);

        public void AppendFormatted(Markup markup)
        {
            html.Append(markup.Html);
            exhibits.AddRange(markup.Exhibits);
        }

        public void AppendFormatted(IEnumerable<Markup> parts)
        {
            string separator = "";
            foreach (Markup part in parts)
            {
                html.Append(separator);
                AppendFormatted(part);
                separator = "\n";
            }
        }

        public void AppendFormatted(object? cell) => html.Append(WebUtility.HtmlEncode(Table.Rounded(cell)));

        public Markup Build() => new(html.ToString()) { Exhibits = exhibits.Count > 0 ? exhibits : [] };
    }
}
