using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>The further columns of a family in which each index value and sample may have its own <see cref="SampleOrigin"/>.</summary>
internal interface IOriginColumns
{
    TableSchema AddTo(TableSchema schema, string table);

    /// <summary>Null is the fleet's.</summary>
    Moment? Timing(InputTable.Row row);

    SampleOrigin Read(InputTable.Row row, string fleet, bool isOfAges);
}
