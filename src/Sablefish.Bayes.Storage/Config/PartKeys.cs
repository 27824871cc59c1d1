using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// The keys that choose a recruitment curve and that give any parameter a prior, and what <see cref="SelectivityKeys"/> and
/// <see cref="CompositionKeys"/> share. They all mean the same in every family.
/// </summary>
internal static class PartKeys
{
    public static readonly WordKey Recruitment = new(
        "recruitment",
        BevertonHolt.Shape.Name,
        [.. StockRecruitShape.All.Select(shape => shape.Name)],
        "the curve of recruits against spawning biomass"
    );

    /// <summary>A key of <c>priors</c>.</summary>
    public static readonly PriorKey AnyPrior = new(
        Key.AnyName,
        null,
        Interval.Any,
        "any other parameter, or one year of it such as rec_dev_2016, on its natural scale"
    )
    {
        IsOptional = true,
    };

    /// <summary>Reads <see cref="Recruitment"/>.</summary>
    /// <param name="model">That holds the key.</param>
    /// <param name="usual">The default.</param>
    /// <param name="needsMsy">Whether the model's results rest on MSY, which a curve with no steepness does not have.</param>
    public static StockRecruitShape RecruitmentCurve(
        this ConfigReader model,
        StockRecruitShape usual,
        bool needsMsy
    )
    {
        StockRecruitShape curve = model.Choose(
            Recruitment with
            {
                Default = usual.Name,
            },
            PartsInUse.Catalogue.Curves
        );
        return needsMsy && curve.Steepness is null
            ? throw model.ErrorAt(
                Recruitment,
                $"this model's status rests on MSY, and {Spelling.Quote(curve.Name)} has no steepness to give one."
            )
            : curve;
    }

    /// <summary>Reads <c>h</c> within the range that a curve allows. Null for a curve that has no steepness.</summary>
    public static Prior? Steepness(this ConfigReader priors, StockRecruitShape curve, Prior? usual)
    {
        if (curve.Steepness is not { } range)
        {
            priors.ExcuseInherited([ModelKeys.Steepness.Name]);
            return null;
        }

        bool usualSuits = usual is not BetaPrior || range.Upper <= 1;
        return priors.Read(
            ModelKeys.Steepness with
            {
                Default = usualSuits ? usual : null,
                Support = SupportOf(range),
            }
        );
    }

    /// <summary>
    /// Reads the keys of <c>priors</c> that have not been read yet, as priors on parameters of those names. The names are checked
    /// when the model is made, since they depend on its data.
    /// </summary>
    public static Dictionary<string, Prior> FurtherPriors(this ConfigReader priors)
    {
        // A change to a default has no kind. One under a misspelt key is left to be reported as that.
        string[] own = [.. priors.Resolved.Entries.Keys];
        bool IsSlip(string name) => !priors.HasKind(name) && Spelling.Nearest(name, own) is not null;
        return priors
            .Unasked.Where(name => !IsSlip(name))
            .Order(StringComparer.Ordinal)
            .ToDictionary(name => name, name => priors.Read(AnyPrior with { Name = name }));
    }

    /// <summary>A fault in one of <see cref="FurtherPriors"/>, at its line. Null if <c>[model]</c> has no such prior.</summary>
    public static InputException? Locate(InvalidPriorException fault, ConfigTable model)
    {
        ConfigReader priors = new ConfigReader(model, "model").Table("priors");
        string advice = fault.Known is { } known ? " " + Spelling.Suggest(fault.Name, known) : "";
        return priors.Has(fault.Name) ? priors.Error(fault.Name, fault.Message + advice) : null;
    }

    /// <summary>Reads the name of a part. One from outside leaves its fingerprint in the resolved config, and so in the model's hash.</summary>
    public static T Choose<T>(this ConfigReader table, WordKey key, IReadOnlyList<NamedPart<T>> parts)
    {
        TextKey fingerprint = FingerprintOf(key);
        string? earlier =
            table.States(fingerprint) && !table.Inherits(fingerprint) ? table.Read(fingerprint) : null;
        string[] names = [.. parts.Select(part => part.Name)];
        if (
            earlier is not null
            && table.Read(new TextKey(key.Name, key.Default, key.Meaning)) is var wanted
            && !names.Contains(wanted)
        )
        {
            throw table.ErrorAt(
                key,
                $"{Spelling.Quote(wanted)} is a part from another project. Only a program that has it can use this model, by giving it in its request's OwnParts."
            );
        }

        string name = table.Read(key with { Words = names });
        NamedPart<T> chosen = parts.First(part => part.Name == name);
        if (earlier is not null && earlier != chosen.Fingerprint)
        {
            throw table.ErrorAt(
                key,
                $"the equation of {Spelling.Quote(name)} is not the one that this config was fitted with. Give the earlier one, or fit your own config again in another folder."
            );
        }

        table.ExcuseInherited([fingerprint.Name]);
        if (chosen.Fingerprint is { } own)
            table.Record(
                fingerprint.Name,
                new ConfigValue(table.OriginOf(key.Name), own) { Description = fingerprint.Meaning }
            );
        return chosen.Part;
    }

    /// <summary>Refuses a prior whose centre, where the search for the mode starts, is not above the parameter's lower bound.</summary>
    public static Prior Centred(this ConfigReader table, Key key, Prior prior, ParameterRange range) =>
        prior.Centre > range.Lower
            ? prior
            : throw table.ErrorAt(
                key,
                $"give it a lognormal prior, a normal one with a mean above {Spelling.Number(range.Lower)}, or a fixed value."
            );

    public static Interval SupportOf(Slot slot) =>
        SupportOf(slot.Range with { Lower = slot.DefinedAbove ?? slot.Range.Lower });

    private static Interval SupportOf(ParameterRange range) =>
        new(
            Math.Max(range.Lower, -Limits.Value),
            Math.Min(range.Upper, Limits.Value),
            OpenMin: double.IsFinite(range.Lower)
        );

    private static TextKey FingerprintOf(WordKey key) =>
        TextKey.Optional($"{key.Name}_fingerprint", "identifies the equation of a part from another project");
}
