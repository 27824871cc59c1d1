using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>All the files of one model of Stock Synthesis 3.30, as read.</summary>
internal sealed class Ss3Model
{
    private readonly SourceFolder source;
    private readonly Refusals refusals;

    public Ss3Model(string folder, Refusals refusals)
    {
        source = new(folder, Ss3Starter.FileName);
        this.refusals = refusals;
        Starter = Read(Ss3Starter.FileName, file => new Ss3Starter(file));
        Data = Read(Named(Starter.DataFile), file => new Ss3Data(file));
        Forecast = Read(Ss3Forecast.FileName, file => new Ss3Forecast(file, Data));
        Control = Read(Named(Starter.ControlFile), file => new Ss3Control(file, Starter, Data, Forecast));
        if (Control.ReadsWeights.Code == 1)
            Weights = Read(Named((Ss3Weights.FileName, Control.ReadsWeights.Place)), file => new Ss3Weights(
                file,
                Data,
                Forecast
            ));
        if (source.Has(Ss3Summary.FileName))
            Summary = new(source.Read(Ss3Summary.FileName));

        // The estimates of a model that is refused would only fail to match it.
        string? estimates = Array.Find(Ss3Estimates.FileNames, source.Has);
        if (estimates is null && Starter.StartsFromEstimates.Code == 1)
            throw Starter.StartsFromEstimates.Place.Error(
                "the model takes its values from ss3.par or ss.par, and neither is in the folder."
            );
        if (estimates is null || refusals.HasAny)
            return;
        Estimates = new(source.Read(estimates));
        Estimates.Apply(Control, Data, replacesValues: Starter.StartsFromEstimates.Code == 1);
    }

    public Ss3Starter Starter { get; }

    public Ss3Data Data { get; }

    public Ss3Forecast Forecast { get; }

    public Ss3Control Control { get; }

    /// <summary>Null if weights follow from growth.</summary>
    public Ss3Weights? Weights { get; }

    /// <summary>Null if the folder has none.</summary>
    public Ss3Estimates? Estimates { get; }

    /// <summary>Null if the folder has none.</summary>
    public Ss3Summary? Summary { get; }

    /// <summary>Only a file of the folder itself is read, whatever path another file writes.</summary>
    private string Named((string Name, Origin Place) file) =>
        source.Has(file.Name)
            ? file.Name
            : throw file.Place.Error($"the folder has no file {Spelling.Quote(file.Name)}.");

    private T Read<T>(string name, Func<Ss3Stream, T> read)
    {
        InputFile file = source.Read(name);
        try
        {
            return read(new(file, refusals));
        }
        catch (InputException error)
            when (error is { Line: not null }
                && name != Ss3Starter.FileName
                && error.File == file.Name
                && file.Text().StartsWith("#V3.2", StringComparison.Ordinal)
            )
        {
            throw new InputException(
                error.File,
                error.Line,
                $"{error.Cause} The file is headed as of version 3.24: convert it to 3.30 with Stock Synthesis's ss_trans."
            );
        }
    }
}
