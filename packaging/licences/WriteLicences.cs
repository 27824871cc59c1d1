using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>Writes each bundled package's copyright and licence texts into one file. A package with no text fails the build.</summary>
public class WriteLicences : Microsoft.Build.Utilities.Task
{
    /// <summary>Files within restored packages.</summary>
    public ITaskItem[] Bundled { get; set; }

    /// <summary>The licences of packages that name none.</summary>
    public ITaskItem[] Stated { get; set; }

    /// <summary>The licence files of what is embedded in our own assemblies, such as a font.</summary>
    public ITaskItem[] Embedded { get; set; } = new ITaskItem[0];

    /// <summary>The folder of standard texts, by SPDX name, for packages that carry none.</summary>
    public string Texts { get; set; }

    public string Output { get; set; }

    public override bool Execute()
    {
        var list = new StringBuilder(
            "Sablefish.Bayes bundles these works. The numbered texts follow the list.\n"
        );
        var texts = new List<string>();
        int NumberOf(string file)
        {
            string text = File.ReadAllText(file);
            if (!texts.Contains(text))
                texts.Add(text);
            return texts.IndexOf(text) + 1;
        }

        foreach (
            string manifest in Bundled
                .Select(file => ManifestAbove(file.ItemSpec))
                .Distinct()
                .OrderBy(path => path)
        )
        {
            XElement package = XDocument.Load(manifest).Root.Elements().First();
            string id = Field(package, "id");
            string licence = Stated.FirstOrDefault(item => item.ItemSpec == id)?.GetMetadata("Licence")
                ?? Field(package, "license");
            IEnumerable<int> numbers = FilesOf(id, Path.GetDirectoryName(manifest), licence).Select(NumberOf);

            list.Append($"\n{id} {Field(package, "version")}\n");
            list.Append($"    Copyright: {Field(package, "copyright") ?? Field(package, "authors")}\n");
            list.Append($"    Licence: {licence}. Texts: {string.Join(", ", numbers)}\n");
        }
        foreach (ITaskItem file in Embedded)
            list.Append(
                $"\n{file.GetMetadata("Filename").Replace("-LICENSE", "")}\n    Texts: {NumberOf(file.ItemSpec)}\n"
            );
        for (int i = 0; i < texts.Count; i++)
            list.Append($"\n==== Text {i + 1} ====\n\n{texts[i]}\n");
        File.WriteAllText(Output, list.ToString());
        return !Log.HasLoggedErrors;
    }

    private IEnumerable<string> FilesOf(string id, string folder, string licence)
    {
        IEnumerable<string> Named(string pattern) =>
            Directory
                .GetFiles(folder)
                .Where(file => Regex.IsMatch(Path.GetFileName(file), pattern, RegexOptions.IgnoreCase))
                .OrderBy(file => file);

        // Of "A OR B", either will do.
        IEnumerable<string> standard = Regex
            .Split(licence ?? "", " OR ")
            .Select(name => Path.Combine(Texts, name + ".txt"));
        string text = Named("^licen[sc]e").Concat(standard).FirstOrDefault(File.Exists);
        if (text != null)
            return new[] { text }.Concat(Named("notice"));
        Log.LogError($"{id} carries no licence text, and {Texts} has none for '{licence}'. Add it there.");
        return new string[0];
    }

    private static string ManifestAbove(string path)
    {
        string folder = Path.GetDirectoryName(path);
        return Directory.GetFiles(folder, "*.nuspec").FirstOrDefault() ?? ManifestAbove(folder);
    }

    private static string Field(XElement package, string name) =>
        package.Elements().FirstOrDefault(field => field.Name.LocalName == name)?.Value;
}
