using System.Globalization;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Whatever tells the time puts the rows oldest first, or says that it cannot.</summary>
public sealed class TimeTests
{
    [Theory]
    [InlineData("timestamp", "1262736000 1262649600 1262563200", "2010-01-04")]
    [InlineData("t", "1262736000000 1262649600000 1262563200000", "2010-01-04")]
    [InlineData("open_time", "1262736000000000 1262649600000000 1262563200000000", "2010-01-04")]
    [InlineData("", "1262736000000000000 1262649600000000000 1262563200000000000", "2010-01-04")]
    [InlineData("unix", "1.2627936e9 1262707200.5 1262620800.25", "2010-01-04")]
    [InlineData("time", "201001061600 201001051600 201001041600", "2010-01-04")]
    [InlineData("date", "980819 980818 980817", "1998-08-17")]
    [InlineData("month", "199809 199808 199807", "1998-07-01")]
    [InlineData("", "199901 199812 199811", "1998-11-01")]
    [InlineData("TIME_PERIOD", "1998-09 1998-08 1998-07", "1998-07-01")]
    [InlineData("obs", "1998M09 1998M08 1998M07", "1998-07-01")]
    [InlineData("when", "1998m9 1998m8 1998m7", "1998-07-01")]
    [InlineData("month", "Sep-98 Aug-98 Jul-98", "1998-07-01")]
    [InlineData("date", "1998:09 1998:08 1998:07", "1998-07-01")]
    [InlineData("quarter", "1999Q1 1998Q4 1998Q3", "1998-07-01")]
    [InlineData("", "1999-Q1 1998-Q4 1998-Q3", "1998-07-01")]
    [InlineData("period", "Q1/1999 Q4/1998 Q3/1998", "1998-07-01")]
    [InlineData("period", "1Q99 4Q98 3Q98", "1998-07-01")]
    [InlineData("week", "2010-W03 2010-W02 2010-W01", "2010-01-04")]
    [InlineData("date", "2000 1999 1998", "1998-01-01")]
    [InlineData("date", "0624-06-30 0623-06-30 0622-06-30", "0622-06-30")]
    [InlineData("date", "1000-01-01 999-12-31 999-12-30", "0999-12-30")]
    [InlineData("x", "0622-03 0622-02 0622-01", "0622-01-01")]
    [InlineData("year", "624 623 622", null)]
    [InlineData("", "2000 1999 1998", null)]
    [InlineData("time", "1998.75 1998.5 1998.25", null)]
    public void A_newest_first_file_is_turned_round(string heading, string times, string? first)
    {
        var rows = times.Split(' ').Select((time, row) => $"{time},{3 - row}.5");
        var table = Read($"{heading},A\n{string.Join('\n', rows)}");
        Assert.Equal([1.5, 2.5, 3.5], table.ValuesOf(Assert.Single(table.Assets)).ToArray());
        Assert.Equal(first, table.Dates?[0].ToString("O", CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("Year,Month,Day,A\n2010,1,13,3\n2010,1,5,2\n2010,1,4,1", "2010-01-04")]
    [InlineData("month,year,A\nJan,2010,3\nDec,2009,2\nNov,2009,1", "2009-11-01")]
    [InlineData("unix,date,A\n1263340800,2010-01-13,3\n1262649600,2010-01-05,2\n1262563200,2010-01-04,1", "2010-01-04")]
    public void Columns_that_spell_the_date_are_no_assets(string text, string first)
    {
        var table = Read(text);
        Assert.Equal([1, 2, 3], table.ValuesOf(Assert.Single(table.Assets)).ToArray());
        Assert.Equal(DateOnly.Parse(first, CultureInfo.InvariantCulture), table.Dates![0]);
    }

    [Theory]
    [InlineData("period,A\nwinter,1\nautumn,2\nsummer,3")]
    [InlineData("time,A\n0.5,1\n0.75,2\n1.5,3")]
    [InlineData("n,A\n3,1\n2,2\n1,3")]
    public void A_first_column_that_may_be_time_is_not_passed_over(string text)
    {
        Assert.Equal(["no-dates"], Codes(Read(text).Description.Warnings));
        Assert.Empty(Read(text, "date-column=none").Description.Warnings);
    }

    [Theory]
    [InlineData("time,A\n2010-01-04 09:30,1\n2010-01-04 16:00,2\n2010-01-05 09:30,3\n2010-01-05 16:00,4")]
    [InlineData(
        "time,A\n2010-01-05T16:00:00Z,4\n2010-01-05T09:30:00Z,3\n2010-01-04T16:00:00Z,2\n2010-01-04T09:30:00Z,1")]
    [InlineData("time,A\n2010-01-05 09:30,3\n2010-01-05 16:00,4\n2010-01-04 09:30,1\n2010-01-04 16:00,2")]
    [InlineData("time,A\n1/14/2010 4:00 PM,2\n1/14/2010 9:30 AM,1\n1/15/2010 12:10 PM,4\n1/15/2010 12:10 AM,3")]
    [InlineData("date,time,A\n2010-01-04,16:00,2\n2010-01-04,9:30,1\n2010-01-05,16:00,4\n2010-01-05,9:30,3")]
    [InlineData("<DATE>,<TIME>,A\n20100104,160000,2\n20100104,93000,1\n20100105,160000,4\n20100105,93000,3")]
    [InlineData("date,A\n40182.75,2\n40182.25,1\n40183.75,4\n40183.25,3")]
    [InlineData(
        "time,ticker,close\n2010-01-04 16:00,A,2\n2010-01-04 09:30,A,1\n2010-01-05 16:00,A,4\n2010-01-05 09:30,A,3")]
    public void Rows_of_one_day_follow_their_times(string text)
    {
        Assert.Equal([1, 2, 3, 4], Read(text).ValuesOf("A").ToArray());
        AssertRefused(() => Read(text).Check(ValueKind.Prices), "`same-day=last`");
        Assert.Equal([2, 4], Read(text, "same-day=last").ValuesOf("A").ToArray());
        Assert.Equal([3, 7], Read(text, "same-day=sum").ValuesOf("A").ToArray());
    }

    [Theory]
    [InlineData(25, "America/New_York")]
    [InlineData(24, "-05:00")]
    [InlineData(-9, "Asia/Tokyo")]
    public void Closes_stamped_in_utc_on_another_date_are_noticed_and_mended(int hours, string zone)
    {
        var stamps = Weekdays(15).Select(day => $"{day.ToDateTime(default).AddHours(hours):s}Z,1");
        var text = "time,A\n" + string.Join('\n', stamps);
        Assert.Equal(["utc-dates"], Codes(Read(text).Description.Warnings));
        var mended = Read(text, $"time-zone={zone}");
        Assert.Equal(Weekdays(15), mended.Dates);
        Assert.Empty(mended.Description.Warnings);
    }
}
