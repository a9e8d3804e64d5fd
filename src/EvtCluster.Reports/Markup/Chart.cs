using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace EvtCluster.Reports;

/// <summary>
/// An x-y chart as inline SVG, with its title and legend as page text. An empty name keeps a mark out of the legend.
/// </summary>
/// <remarks>Points that are not finite, or not positive on a logarithmic axis, are left out.</remarks>
public sealed class Chart(string title, string xLabel, string yLabel)
{
    private static readonly Ink[] Inks = [Ink.Blue, Ink.Red, Ink.Green, Ink.Purple, Ink.Gold, Ink.Grey, Ink.Black];

    private readonly List<Func<PlotElement>> marks = [];
    private readonly List<Html> legend = [];
    private readonly List<DataPoint> extent = [];
    private readonly List<double> ruled = [];
    private int inksTaken;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The x values are <see cref="DateOnly.DayNumber"/>s.</summary>
    public bool DateX { get; init; }

    /// <summary>Twice as wide, for a long series that has a row to itself.</summary>
    public bool Wide { get; init; }

    public double? MinY { get; init; }

    /// <summary>Marks above it run off the chart.</summary>
    public double? MaxY { get; init; }

    /// <summary>A sentence below the chart on how to read it.</summary>
    public string? Note { get; init; }

    public Chart Line(
        string name,
        IEnumerable<(double X, double Y)> points,
        Ink? ink = null,
        bool dashed = false,
        bool dotted = false,
        double width = 2)
    {
        var colour = Enter(name, ink, dashed ? "dash" : "line");
        var drawn = Keep(points);
        marks.Add(() => new LineSeries
        {
            ItemsSource = drawn,
            Color = colour,
            StrokeThickness = dashed ? Math.Min(width, 1.4) : width,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = dotted || drawn.Length == 1 ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = 3,
            MinimumSegmentLength = 1,
        });
        return this;
    }

    public Chart Points(string name, IEnumerable<(double X, double Y)> points, Ink? ink = null, double size = 2.2)
    {
        var colour = OxyColor.FromAColor(190, Enter(name, ink, "dot"));
        var drawn = Keep(points).Select(point => new ScatterPoint(point.X, point.Y)).ToArray();
        // Binning drops points that would cover each other, which keeps the file small.
        marks.Add(() =>
            new ScatterSeries
            {
                ItemsSource = drawn,
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = size,
                BinSize = 2,
            });
        return this;
    }

    public Chart Band(string name, IEnumerable<(double X, double Low, double High)> points, Ink ink = Ink.Blue)
    {
        var fill = OxyColor.FromAColor(36, Enter(name, ink, "band"));
        var whole = points.Where(point => CanDraw((point.X, point.Low)) && CanDraw((point.X, point.High))).ToArray();
        var (low, high) =
            (Keep(whole.Select(point => (point.X, point.Low))), Keep(whole.Select(point => (point.X, point.High))));
        marks.Insert(0, () =>
        {
            var area = new AreaSeries
            {
                Fill = fill,
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                StrokeThickness = 0,
            };
            area.Points.AddRange(low);
            area.Points2.AddRange(high);
            return area;
        });
        return this;
    }

    /// <summary>A dotted line across the chart at a height.</summary>
    public Chart Rule(string name, double y, Ink ink = Ink.Black)
    {
        ruled.AddRange(CanDraw((1, y)) ? [y] : []);
        return CanDraw((1, y)) ? Annotate(name, ink, LineAnnotationType.Horizontal, y) : this;
    }

    /// <summary>
    /// A dotted line up the chart at an x value. The axis stretches to reach it, up to twice the width of the marks so
    /// far.
    /// </summary>
    public Chart Marker(string name, double x, Ink ink = Ink.Black)
    {
        var isTooFar = extent.Count > 0 && !LogX
            && x > (2 * extent.Max(point => point.X)) - extent.Min(point => point.X);
        if (!CanDraw((x, 1)) || extent.Count == 0)
        {
            return this;
        }

        extent.AddRange(isTooFar ? [] : [new DataPoint(x, extent[0].Y)]);
        return Annotate(isTooFar ? $"{name} (off the chart)" : name, ink, LineAnnotationType.Vertical, x);
    }

    public Html ToHtml()
    {
        if (extent.Count == 0)
        {
            var note = Page.Note("There is no finite figure to draw.");
            return Html.Of($"<figure><figcaption>{title}</figcaption>{note}</figure>");
        }

        // A wide chart is drawn narrow too, so that a phone shows all of it in legible type.
        var narrow = ChartFrame.Draw(Model(), wide: false);
        var drawn = Wide ? Html.Join(ChartFrame.Draw(Model(), wide: true), narrow) : narrow;
        return Html.Of($"""
            <figure><figcaption>{title}</figcaption><ul class="legend">{legend.Distinct()}</ul>
            <div class="{(Wide ? "plot wide" : "plot")}" role="img" aria-label="{title}">{drawn}</div>
            {(Note is null ? Html.Empty : Page.Note(Note))}</figure>
            """);
    }

    private PlotModel Model()
    {
        var heights = extent.Select(point => point.Y).Concat(ruled).ToArray();
        var model = ChartFrame.Of(
            new ChartFrame.Scale(xLabel, extent.Min(point => point.X), extent.Max(point => point.X), LogX, DateX),
            new ChartFrame.Scale(
                yLabel, MinY ?? heights.Min(), Math.Min(MaxY ?? double.MaxValue, heights.Max()), LogY));
        foreach (var mark in marks.Select(make => make()))
        {
            if (mark is Series series)
            {
                model.Series.Add(series);
            }
            else
            {
                model.Annotations.Add((Annotation)mark);
            }
        }

        return model;
    }

    private Chart Annotate(string name, Ink ink, LineAnnotationType type, double at)
    {
        var colour = Enter(name, ink, "rule");
        marks.Add(() => new LineAnnotation
        {
            Type = type,
            X = at,
            Y = at,
            Color = colour,
            LineStyle = LineStyle.Dot,
            StrokeThickness = 2,
        });
        return this;
    }

    private OxyColor Enter(string name, Ink? ink, string key)
    {
        var rgb = (int)(ink ?? Inks[inksTaken++ % Inks.Length]);
        if (name.Length > 0)
        {
            legend.Add(Html.Of($"""<li><i class="{key}" style="color:#{rgb:x6}"></i>{name}</li>"""));
        }

        return OxyColor.FromUInt32(0xFF000000 | (uint)rgb);
    }

    private bool CanDraw((double X, double Y) point) =>
        double.IsFinite(point.X) && double.IsFinite(point.Y) && (!LogX || point.X > 0) && (!LogY || point.Y > 0);

    private DataPoint[] Keep(IEnumerable<(double X, double Y)> points)
    {
        var drawn = points.Where(CanDraw).Select(point => new DataPoint(point.X, point.Y)).ToArray();
        extent.AddRange(drawn);
        return drawn;
    }
}
