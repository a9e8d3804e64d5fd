namespace EvtCluster.Reports;

/// <summary>A chart's few colours. By habit the nominal model is blue, its worst case red, and the data grey.</summary>
public enum Ink
{
    Blue = 0x1F5FAA,
    Red = 0xC2410C,
    Green = 0x0F8A6C,
    Purple = 0x7A4FB5,
    Gold = 0xB58900,
    Grey = 0x6B7480,
    Black = 0x1B2430,
}
