using Sablefish.Bayes.Storage.General.Asap;
using Sablefish.Bayes.Storage.General.Ss3;

namespace Sablefish.Bayes.General;

/// <summary>Other programs' models become configs of the general parts.</summary>
internal sealed class GeneralJobs : FamilyJobs
{
    public override IReadOnlyList<Importer> Importers { get; } =
    [
        Importer.Of("ss3", folder => CatchInNumbers.Weigh(Ss3Importer.Import(folder))),
        Importer.Of("asap", AsapImporter.Import),
    ];
}
