using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;

namespace EvtCluster.Reports;

/// <summary>A chart's axes, and its SVG made fit to stand in a page beside others.</summary>
internal static partial class ChartFrame
{
    private const int Height = 310;
    private static readonly OxyColor Faint = OxyColor.Parse("#E6E9EE");
    private static readonly OxyColor Muted = OxyColor.Parse("#56606D");

    public static PlotModel Of(Scale x, Scale y) => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 12.5,
        TextColor = Muted,
        PlotAreaBorderColor = Muted,
        PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
        PlotMargins = new OxyThickness(70, 6, 28, 44),
        Padding = new OxyThickness(2),
        Axes = { AxisOf(x, AxisPosition.Bottom), AxisOf(y, AxisPosition.Left) },
    };

    public static Html Draw(PlotModel model, bool wide)
    {
        var width = wide ? 1080 : 530;
        var svg = SvgExporter.ExportToString(model, width, Height, isDocument: false);
        svg = Root().Replace(svg, $"""<svg viewBox="0 0 {width} {Height}" xmlns="http://www.w3.org/2000/svg">""");
        // OxyPlot does not scale a dash pattern with its line's width, which makes dotted lines look solid.
        svg = svg.Replace("stroke-dasharray:1,1", "stroke-dasharray:2,4", StringComparison.Ordinal)
            .Replace("stroke-dasharray:4,1", "stroke-dasharray:6,4", StringComparison.Ordinal);
        // It also repeats a series' style in each of its dots, which would be most of a report's size.
        svg = DotsOfOneStyle().Replace(svg, dots =>
            $"<g style=\"{dots.Groups["style"].Value}\">"
            + string.Concat(dots.Groups["dot"].Captures.Select(dot => $"{dot.Value}/>")) + "</g>");

        // Every export names its clipping paths alike, and ids are shared by the whole page.
        var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(svg)), 0, 4);
        return Html.Trusted(ClipName().Replace(svg, $"${{1}}c{id}-"));
    }

    private static Axis AxisOf(Scale scale, AxisPosition position)
    {
        var (low, high) = Padded(scale, isUpright: position == AxisPosition.Left);
        Axis axis = scale.Log ? new LogarithmicAxis() : new LinearAxis();
        (axis.Minimum, axis.Maximum) = scale.Log ? (Math.Pow(10, low), Math.Pow(10, high)) : (low, high);
        axis.Position = position;
        // OxyPlot reads _{ and ^{ as mathematics, and XML cannot hold control characters.
        axis.Title = string.Concat(
            scale.Label.Where(letter => !char.IsControl(letter) && !char.IsSurrogate(letter) && letter < '\uFFFE'))
            .Replace('{', '(').Replace('}', ')');
        axis.AxisTitleDistance = position == AxisPosition.Left ? 20 : 8;
        axis.IntervalLength = position == AxisPosition.Left ? 34 : 80;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Faint;
        axis.TickStyle = TickStyle.None;
        axis.LabelFormatter = scale.Dates ? day => DayLabel(day, high - low) : Compact;
        // A tick between two days would repeat the first one's date.
        axis.MinimumMajorStep = scale.Dates ? 1 : 0;
        return axis;
    }

    /// <summary>The axis's ends, as logarithms where it has those, with room round the marks.</summary>
    private static (double Low, double High) Padded(Scale scale, bool isUpright)
    {
        var (low, high) = scale.Log ? (Math.Log10(scale.Low), Math.Log10(scale.High)) : (scale.Low, scale.High);
        var share = isUpright ? 0.05 : 0.015;
        var roundOnePoint = scale.Dates ? 1 : Math.Max(Math.Abs(low) * 0.05, 1e-9);
        var margin = high > low ? (high - low) * share : roundOnePoint;
        var standsOnZero = low == 0 && !scale.Log && isUpright;
        return (standsOnZero ? 0 : low - margin, Math.Max(low, high) + margin);
    }

    private static string DayLabel(double day, double span) =>
        DateOnly.FromDayNumber((int)Math.Clamp(day, 0, DateOnly.MaxValue.DayNumber))
            .ToString(span > 500 ? "MMM yyyy" : "d MMM yyyy", CultureInfo.InvariantCulture);

    private static string Compact(double value) => Math.Abs(value) switch
    {
        >= 1e12 or (> 0 and < 1e-4) => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        >= 1e9 => FormattableString.Invariant($"{value / 1e9:0.###}bn"),
        >= 1e6 => FormattableString.Invariant($"{value / 1e6:0.###}M"),
        >= 1e4 => FormattableString.Invariant($"{value / 1e3:0.###}k"),
        _ => (value + 0.0).ToString("#,0.######", CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"\A.*?<svg[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Root();

    [GeneratedRegex("""(<clipPath id="|clip-path="url\(#)clipPath""")]
    private static partial Regex ClipName();

    [GeneratedRegex(
        """(?<dot><ellipse [^>]*?) style="(?<style>[^"]*)"[^>]*>"""
        + """(?:\s*(?<dot><ellipse [^>]*?) style="\k<style>"[^>]*>)*""")]
    private static partial Regex DotsOfOneStyle();

    internal sealed record Scale(string Label, double Low, double High, bool Log, bool Dates = false);
}
