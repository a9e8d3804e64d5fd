using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Server.Views;

/// <summary>
/// One row a finished cell. Each row names its data, fit and seed, so that it can be pasted elsewhere and still be
/// reproduced.
/// </summary>
internal static class SweepCsv
{
    private const string Header = "loss,adversary,order,level,delta,nominal,value,standardError,ceiling,cost,"
        + "valueAtRisk,unit,portfolio,dataHash,fit,seed,warnings,filter";

    public static string Of(JobResult sweep)
    {
        var job = sweep.Job;
        string?[] source = [job.Snapshot.Unit, job.Portfolio, job.Snapshot.Data.Hash, job.Snapshot.Id];
        var stress = sweep.StressCells.Select(cell => Row(
            $"stress,{OptionText.Name(cell.Adversary)}",
            [null, cell.Level, cell.Delta, cell.Nominal, cell.Value, cell.StandardError, cell.Ceiling, cell.Cost, null],
            cell.Warnings));
        var book = sweep.RenyiCells.Select(cell => Row(
            "book,",
            [cell.Order, cell.Level, cell.Delta, cell.Nominal, cell.Value, null, null, null, cell.ValueAtRisk],
            cell.Warnings));
        return string.Concat(stress.Concat(book).Prepend(Header).Select(line => line + "\n"));

        string Row(string kind, double?[] numbers, IEnumerable<Warning> warnings)
        {
            string[] fields =
            [
                kind,
                .. numbers.Select(CsvText.Cell),
                .. source.Select(CsvText.Cell),
                CsvText.Cell(job.Grid!.Seed),
                CsvText.Cell(string.Join(' ', warnings.Select(warning => warning.Code))),
                job.Grid.Filter == true ? "true" : "false",
            ];
            return string.Join(',', fields);
        }
    }
}
